//! Feeds a parser damaged copies of good inputs. A panic, an overflow or a failed assertion is a finding.
//!
//! Each run of the tests tries the same few. `CAMPO_FUZZ_SECONDS=180 cargo test fuzzed` tries new ones for that long.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use fastrand::Rng;

const USUAL_CASES: u64 = 500;
const AWKWARD: &[&[u8]] = &[
    b"\0",
    b"\xFF",
    b"\x10",
    b"\x02",
    b"\x03",
    b"\r\n",
    b"\r",
    b"\n",
    b"\t",
    b" ",
    b"\"",
    b",",
    b";",
    b":",
    b"/",
    b".",
    b"-",
    b"+",
    b">",
    b"0",
    b"9999",
    b"65536",
    b"4294967296",
    b"9223372036854775807",
    b"-9223372036854775808",
    b"1e999",
    b"NaN",
    b"\xC3\xA8",
    b"\xE2\x82\xAC",
    b"\xEF\xBB\xBF",
    b"\xFF\xFE",
];

fn damage(bytes: &mut Vec<u8>, seeds: &[&[u8]], random: &mut Rng) {
    let at = random.usize(..=bytes.len());
    let reach = [1, 4, 40][random.usize(..3)];
    let span = at..bytes.len().min(at + random.usize(..=reach));
    let new = match random.u8(..8) {
        0 => Vec::new(),
        1 => vec![random.u8(..)],
        2 => bytes[span.clone()].iter().map(|byte| byte ^ 1 << random.u8(..8)).collect(),
        3 => bytes[span.clone()].repeat(random.usize(2..40)),
        4 => {
            let other = seeds[random.usize(..seeds.len())];
            other[random.usize(..other.len())..].iter().copied().take(reach).collect()
        }
        5 if random.bool() => return bytes.truncate(at),
        _ => AWKWARD[random.usize(..AWKWARD.len())].to_vec(),
    };
    bytes.splice(span, new);
}

pub fn run(seeds: &[&[u8]], parse: impl Fn(&[u8])) {
    let length =
        std::env::var("CAMPO_FUZZ_SECONDS").ok().map(|text| Duration::from_secs(text.parse().unwrap()));
    let (start, mut random, mut cases) =
        (Instant::now(), length.map_or(Rng::with_seed(1), |_| Rng::new()), 0);
    while length.map_or(cases < USUAL_CASES, |length| start.elapsed() < length) {
        let mut input = seeds[random.usize(..seeds.len())].to_vec();
        (0..random.u8(1..6)).for_each(|_| damage(&mut input, seeds, &mut random));
        assert!(catch_unwind(AssertUnwindSafe(|| parse(&input))).is_ok(), "on b\"{}\"", input.escape_ascii());
        cases += 1;
    }
    println!("{cases} inputs");
}
