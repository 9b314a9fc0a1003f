//! The registers, and what each command does to them.

use std::collections::BTreeMap;

use ddic_protocol::profile::{ChipState, Command, Field};
use ddic_protocol::{Profile, Size};

use super::Undefined;
use super::glass::{Modes, View};
use super::memory::Window;
use super::vendor::VendorRegisters;

/// Where pixels go, and what the glass shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    Command,
    Video,
    VideoToMemory,
    /// Memory is shown, and nothing fills it.
    Closed,
}

/// All that a reset restores.
#[derive(Clone)]
pub struct Registers<'a> {
    profile: &'a Profile,
    size: Size,
    pub modes: Modes,
    pub vendor: Option<VendorRegisters<'a>>,
    stored: BTreeMap<u8, Vec<u8>>,
    pub diagnosis: u8,
    /// For a chip with no mode register: a VSYNC came after the last memory write.
    pub saw_video: bool,
    /// The route that stays until a VSYNC, although the mode register asks for video.
    pub until_vsync: Option<Route>,
}

impl<'a> Registers<'a> {
    pub fn new(profile: &'a Profile, size: Size) -> Self {
        let mut registers = Self {
            profile,
            size,
            modes: Modes {
                awake: profile.panel.awake_after_reset,
                on: profile.panel.on_after_reset,
                normal: !profile.panel.resets_out_of_normal_mode,
                ..Modes::default()
            },
            vendor: profile.vendor.as_ref().map(VendorRegisters::new),
            stored: BTreeMap::new(),
            diagnosis: 0,
            saw_video: false,
            until_vsync: None,
        };
        registers.restore(|_| true);
        registers
    }

    pub fn software_reset(&mut self) {
        *self = Self {
            stored: std::mem::take(&mut self.stored),
            ..Self::new(self.profile, self.size)
        };
        // Twice, since the window's reset value follows what is left of MADCTL.
        for _ in 0..2 {
            self.restore(|command| !command.survives_soft_reset);
        }
    }

    fn restore(&mut self, is_chosen: impl Fn(&Command) -> bool) {
        for (opcode, command) in &self.profile.commands {
            if is_chosen(command) {
                self.stored.insert(opcode.0, self.reset_value(opcode.0));
            }
        }
    }

    pub fn reset_value(&self, opcode: u8) -> Vec<u8> {
        let command = self.profile.command(opcode).expect("it is listed");
        let mut value = match opcode {
            _ if !command.reset.is_empty() => command.reset.clone(),
            0x2a | 0x2b | 0x30 => (self.extent(opcode) - 1).to_be_bytes().into(),
            0x33 => self.size.height.to_be_bytes().into(),
            _ => Vec::new(),
        };
        value.resize(command.mask.len(), 0);
        value
    }

    /// The columns or rows that an area may span.
    fn extent(&self, opcode: u8) -> u32 {
        match (opcode, self.byte(0x36) & 0x20 != 0) {
            (0x2a, false) | (0x2b, true) => self.size.width,
            _ => self.size.height,
        }
    }

    pub fn page(&self) -> u8 {
        self.vendor.as_ref().map_or(0, VendorRegisters::page)
    }

    pub fn page_number(&self) -> u8 {
        self.vendor.as_ref().map_or(0, |vendor| vendor.number)
    }

    pub fn shows_standard_commands(&self) -> bool {
        (self.vendor.as_ref()).is_none_or(VendorRegisters::shows_standard_commands)
    }

    /// The standard command that this opcode means in the present page.
    pub fn listed(&self, opcode: u8) -> Option<&'a Command> {
        self.profile
            .command(opcode)
            .filter(|_| self.shows_standard_commands())
    }

    /// Whether the chip's state makes it ignore this opcode.
    pub fn ignores(&self, opcode: u8) -> bool {
        let holds = |state: &ChipState| match state {
            ChipState::Sleep => !self.modes.awake,
            ChipState::Idle => self.modes.idle,
            ChipState::Partial => self.modes.partial,
            ChipState::TeOn => self.modes.tearing,
            _ => unreachable!("every state is known"),
        };
        self.listed(opcode)
            .is_some_and(|it| it.ignored_in.iter().any(holds))
    }

    pub fn parameters(&self, opcode: u8) -> &[u8] {
        self.stored.get(&opcode).map_or(&[], Vec::as_slice)
    }

    pub fn byte(&self, opcode: u8) -> u8 {
        self.parameters(opcode).first().copied().unwrap_or(0)
    }

    fn words<const N: usize>(&self, opcode: u8) -> [usize; N] {
        let bytes = self.parameters(opcode);
        let byte = |at: usize| usize::from(bytes.get(at).copied().unwrap_or(0));
        std::array::from_fn(|word| byte(2 * word) << 8 | byte(2 * word + 1))
    }

    /// A field's bits, where they stand.
    pub fn field(&self, field: Field) -> u8 {
        let bytes = match self.stored.get(&field.opcode).filter(|_| field.page == 0) {
            Some(bytes) => Some(&bytes[..]),
            None => (self.vendor.as_ref()).and_then(|own| own.written(field.page, field.opcode)),
        };
        bytes.map_or(field.reset, |bytes| bytes[0]) & field.mask
    }

    pub fn lanes(&self, strapped: u8) -> u8 {
        let Some(register) = &self.profile.link.lane_register else {
            return strapped;
        };
        let Field { page, opcode, .. } = register.count;
        let is_written = (self.vendor.iter()).any(|own| own.written(page, opcode).is_some());
        if register.enable.is_some_and(|bits| self.field(bits) == 0)
            || (register.straps_until_written && !is_written)
        {
            return strapped;
        }
        let count = self.field(register.count) >> register.count.mask.trailing_zeros();
        let listed = register.values.get(usize::from(count));
        listed.copied().unwrap_or(count + 1)
    }

    pub fn route(&self) -> Route {
        self.until_vsync.unwrap_or_else(|| self.asked_route())
    }

    fn asked_route(&self) -> Route {
        let Some(register) = &self.profile.mode_register else {
            return match self.saw_video || self.profile.memory.is_none() {
                true => Route::Video,
                false => Route::Command,
            };
        };
        match self.field(register.field) {
            value if value == register.command => Route::Command,
            value if value == register.video => Route::Video,
            value if Some(value) == register.video_to_memory => Route::VideoToMemory,
            _ => Route::Closed,
        }
    }

    pub fn window(&self) -> Window {
        Window {
            columns: self.words(0x2a),
            rows: self.words(0x2b),
            madctl: self.byte(0x36),
            format: self.byte(0x3a),
        }
    }

    pub fn view(&self) -> View {
        View {
            modes: self.modes,
            all_on_while_off: self.profile.panel.all_on_while_off,
            madctl: self.byte(0x36),
            partial_rows: self.words(0x30),
            scroll_area: self.words(0x33),
            scroll_start: self.words::<1>(0x37)[0],
        }
    }

    /// Any command but a software reset or a memory write.
    pub fn write(&mut self, command: &[u8]) -> Result<(), Undefined> {
        let (opcode, parameters) = (command[0], &command[1..]);
        let before = self.route();
        let stored = match (self.listed(opcode), &mut self.vendor) {
            (Some(listed), _) => {
                self.store(opcode, listed, parameters)?;
                self.reload_after(opcode);
                self.switch(opcode);
                !parameters.is_empty()
            }
            (None, Some(vendor)) => vendor.write(command)?,
            (None, None) => false,
        };
        let waits = self
            .profile
            .mode_register
            .iter()
            .any(|it| it.waits_for_frame);
        let is_video = matches!(self.asked_route(), Route::Video | Route::VideoToMemory);
        self.until_vsync = Some(before).filter(|_| waits && is_video && self.modes.awake);
        match &self.profile.standby {
            Some(standby) if stored && standby.enter.opcode == opcode => {
                match self.field(standby.enter) != 0 && !self.modes.awake {
                    true => Err(Undefined("deep standby")),
                    false => Ok(()),
                }
            }
            _ => Ok(()),
        }
    }

    fn store(&mut self, opcode: u8, command: &Command, sent: &[u8]) -> Result<(), Undefined> {
        let mut value = self.parameters(opcode).to_vec();
        for ((byte, new), mask) in value.iter_mut().zip(sent).zip(&command.mask) {
            *byte = new & mask;
        }
        let memory = self.profile.memory.as_ref();
        if memory.is_some_and(|memory| memory.refuse_outside_window)
            && matches!(opcode, 0x2a | 0x2b | 0x30)
        {
            if matches!(sent.len(), 1 | 3) {
                return Err(Undefined("half of an edge, which may be refused"));
            }
            for edge in [0..2, 2..4] {
                let at = u16::from_be_bytes([value[edge.start], value[edge.start + 1]]);
                if u32::from(at) >= self.extent(opcode) {
                    value[edge.clone()].copy_from_slice(&self.parameters(opcode)[edge]);
                }
            }
        }
        if command.only.is_empty() || sent.first().is_some_and(|new| command.only.contains(new)) {
            self.stored.insert(opcode, value);
        }
        Ok(())
    }

    fn reload_after(&mut self, opcode: u8) {
        for (other, command) in &self.profile.commands {
            let is_kept = command.kept_by.is_some_and(|bits| self.field(bits) != 0);
            if command.reset_by.contains(&opcode) && !is_kept {
                self.stored.insert(other.0, self.reset_value(other.0));
            }
        }
    }

    fn switch(&mut self, opcode: u8) {
        let (modes, panel) = (&mut self.modes, &self.profile.panel);
        match opcode {
            0x10 => modes.awake = false,
            0x11 => {
                if !modes.awake || panel.diagnoses_when_awake {
                    self.diagnosis ^= 0xc0;
                }
                modes.awake = true;
                modes.normal |= panel.resets_out_of_normal_mode;
            }
            0x12 | 0x13 => {
                (modes.partial, modes.normal) = (opcode == 0x12, opcode == 0x13);
                (modes.scrolling, modes.all_on, modes.all_off) = (false, false, false);
            }
            0x20 | 0x21 => modes.inverted = opcode == 0x21,
            0x22 | 0x23 => (modes.all_off, modes.all_on) = (opcode == 0x22, opcode == 0x23),
            0x28 | 0x29 => modes.on = opcode == 0x29,
            0x34 | 0x35 | 0x44 => modes.tearing = opcode != 0x34,
            0x37 if !modes.partial => (modes.scrolling, modes.normal) = (true, false),
            0x38 | 0x39 => modes.idle = opcode == 0x39,
            _ => {}
        }
    }
}
