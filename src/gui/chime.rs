//! Two beeps, played by the system's own means, because a sound library would need system headers to build.

use std::time::Duration;

const GAP: Duration = Duration::from_millis(300);

/// Starts the beeps and returns without waiting for them.
pub fn play() {
    std::thread::spawn(beep_twice);
}

#[cfg(windows)]
fn beep_twice() {
    for _ in 0..2 {
        crate::system::beep();
        std::thread::sleep(GAP);
    }
}

#[cfg(not(windows))]
fn beep_twice() {
    use std::io::Write;
    use std::process::{Command, Stdio};

    let played = tempfile::Builder::new().suffix(".wav").tempfile().is_ok_and(|file| {
        let play = |player: &str| {
            let status =
                Command::new(player).arg(file.path()).stdout(Stdio::null()).stderr(Stdio::null()).status();
            status.is_ok_and(|status| status.success())
        };
        file.as_file().write_all(&wave()).is_ok() && ["paplay", "pw-play", "aplay"].into_iter().any(play)
    });
    if !played {
        _ = std::io::stderr().write_all(b"\x07");
    }
}

/// Returns an 8-bit mono WAV file of two fading tones of 880 Hz.
#[cfg(not(windows))]
fn wave() -> Vec<u8> {
    const RATE: u32 = 22_050;
    let beep = (GAP.as_secs_f32() * RATE as f32) as u32;
    let sample = |index: u32| {
        let seconds = (index % beep) as f32 / RATE as f32;
        (128.0 + 90.0 * (seconds * 880.0 * std::f32::consts::TAU).sin() * (-14.0 * seconds).exp()) as u8
    };
    let mut file = b"RIFF".to_vec();
    file.extend((36 + 2 * beep).to_le_bytes());
    file.extend(b"WAVEfmt \x10\0\0\0\x01\0\x01\0");
    file.extend([RATE, RATE].map(u32::to_le_bytes).concat());
    file.extend(b"\x01\0\x08\0data");
    file.extend((2 * beep).to_le_bytes());
    file.extend((0..2 * beep).map(sample));
    file
}
