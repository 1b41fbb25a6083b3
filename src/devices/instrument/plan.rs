//! Which points are read by one request. Each point lies whole in one, so no value is made of two moments.

use super::Point;
use crate::modbus::{Block, Limits, Slave};

/// A request bridges gaps of so many registers. At 9600 baud they take as long as the framing of another request.
const WIDEST_GAP: u32 = 8;
const BITS_PER_REGISTER: u32 = 16;

/// Neighbouring points of one slave and table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Group {
    pub slave: Slave,
    pub block: Block,
    /// Each is a point's place among the station's, with its block. They are in the order of addresses.
    pub members: Vec<(usize, Block)>,
}

/// Returns the fewest groups that cover `points`, by slave, table and address.
pub(super) fn groups(points: &[Point]) -> Vec<Group> {
    let mut sorted: Vec<(usize, &Point)> = points.iter().enumerate().collect();
    sorted.sort_by_key(|(_, point)| (point.slave, point.block().first, point.block().count));
    let of_one_table = |one: &(usize, &Point), next: &(usize, &Point)| {
        (one.1.slave, one.1.block().first.table) == (next.1.slave, next.1.block().first.table)
    };
    let group = |run: &[(usize, &Point)]| {
        let members: Vec<_> = run.iter().map(|(place, point)| (*place, point.block())).collect();
        let gap = WIDEST_GAP * if members[0].1.first.table.holds_bits() { BITS_PER_REGISTER } else { 1 };
        gather(run[0].1.slave, &members, gap)
    };
    sorted.chunk_by(of_one_table).flat_map(group).collect()
}

fn gather(slave: Slave, members: &[(usize, Block)], widest_gap: u32) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for &(place, block) in members {
        let most = u32::from(Limits::STANDARD.most_read(block.first.table));
        let count_with =
            |group: &Group| group.block.end().max(block.end()) - u32::from(group.block.first.address);
        match groups.last_mut() {
            Some(group)
                if u32::from(block.first.address) <= group.block.end() + widest_gap
                    && count_with(group) <= most =>
            {
                group.block.count = count_with(group) as u16;
                group.members.push((place, block));
            }
            _ => groups.push(Group { slave, block, members: vec![(place, block)] }),
        }
    }
    groups
}

impl Group {
    /// Returns smaller groups for a slave that will not give this one: first those between its gaps, and then halves.
    pub fn split(&self) -> Option<Vec<Self>> {
        let without_gaps = gather(self.slave, &self.members, 0);
        if without_gaps.len() > 1 {
            return Some(without_gaps);
        }
        // Points that read the same registers in different ways stay together.
        let seams =
            (1..self.members.len()).filter(|&place| self.members[place - 1].1 != self.members[place].1);
        let (first, second) =
            self.members.split_at(seams.min_by_key(|place| place.abs_diff(self.members.len() / 2))?);
        Some([first, second].into_iter().flat_map(|half| gather(self.slave, half, 0)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::devices::instrument::Points;
    use crate::modbus::Mode;

    fn planned(places: &[&str]) -> Vec<Group> {
        let lines: String =
            places.iter().enumerate().map(|(number, place)| format!("P{number}={place}\n")).collect();
        groups(&Points::parse(&lines, Mode::Rtu).unwrap())
    }

    fn spans(groups: &[Group]) -> Vec<(u16, u16)> {
        groups.iter().map(|group| (group.block.first.address, group.block.count)).collect()
    }

    #[test]
    fn neighbours_share_a_request_and_strangers_do_not() {
        let places = [
            "1:input:12:f32",
            "1:input:0:f32",
            "1:input:2:u16",
            "1:input:2:f32",
            "1:input:23:u16",
            "1:holding:1:u16",
            "2:input:2:u16",
        ];
        assert_eq!(spans(&planned(&places)), [(1, 1), (0, 14), (23, 1), (2, 1)]);
        assert_eq!(
            spans(&planned(&["1:coils:0:bit", "1:coils:100:bit", "1:coils:65535:bit"])),
            [(0, 101), (65535, 1)]
        );
    }

    #[test]
    fn no_value_is_cut_by_the_longest_request() {
        let places: Vec<String> = (0..70).map(|number| format!("1:input:{}:f32", 2 * number)).collect();
        assert_eq!(
            spans(&planned(&places.iter().map(String::as_str).collect::<Vec<_>>())),
            [(0, 124), (124, 16)]
        );
    }

    #[test]
    fn a_group_is_split_at_its_gaps_and_then_in_halves_down_to_one_block() {
        let whole = &planned(&["1:input:0:f32", "1:input:0:u32", "1:input:2:f32", "1:input:8:u16"])[0];
        let runs = whole.split().unwrap();
        assert_eq!(spans(&runs), [(0, 4), (8, 1)]);
        let halves = runs[0].split().unwrap();
        assert_eq!((spans(&halves), halves[0].members.len()), (vec![(0, 2), (2, 2)], 2));
        assert_eq!([halves[0].split(), runs[1].split()], [None, None]);
    }
}
