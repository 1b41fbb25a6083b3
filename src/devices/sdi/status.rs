//! The two status words (manual, figure 30). Error bits stay set until they are cleared.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Status {
    pub general: u16,
    pub disk: u16,
}

/// An error bit: 0 to 15 in the general word, 16 to 31 in the disk word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault(u8, &'static str);

impl Fault {
    pub const CLOCK: Self = Self(4, "clock");
    pub const CLOSE: Self = Self(30, "close");

    pub const ALL: [Self; 25] = [
        Self(0, "overflow"),
        Self(1, "parity"),
        Self(2, "i2c"),
        Self(3, "sequence"),
        Self::CLOCK,
        Self(5, "configuration"),
        Self(6, "unknown-command"),
        Self(7, "parameters"),
        Self(11, "timeout"),
        Self(16, "disk-start"),
        Self(17, "format"),
        Self(18, "make-folder"),
        Self(19, "change-folder"),
        Self(20, "remove-folder"),
        Self(21, "file-info"),
        Self(22, "delete"),
        Self(23, "rename"),
        Self(24, "handle"),
        Self(25, "open"),
        Self(26, "read"),
        Self(27, "write"),
        Self(28, "flush"),
        Self(29, "position"),
        Self::CLOSE,
        Self(31, "write-protected"),
    ];

    /// The name in JSON and in the catalogue.
    pub fn code(self) -> &'static str {
        self.1
    }

    pub fn is_of_disk(self) -> bool {
        self.0 >= 16
    }
}

impl Status {
    fn bit(self, number: u8) -> bool {
        (u32::from(self.disk) << 16 | u32::from(self.general)) >> number & 1 == 1
    }

    pub fn has_card(self) -> bool {
        self.bit(8)
    }

    pub fn is_protected(self) -> bool {
        self.bit(9)
    }

    /// Jumper J1 was in 1-2 at power-on.
    pub fn allows_setup(self) -> bool {
        self.bit(10)
    }

    pub fn has(self, fault: Fault) -> bool {
        self.bit(fault.0)
    }

    pub fn faults(self) -> impl Iterator<Item = Fault> {
        Fault::ALL.into_iter().filter(move |&fault| self.has(fault))
    }
}
