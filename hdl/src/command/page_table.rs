use crate::prelude::*;

/// Gives each page that holds vendor registers a small number, as it is first written.
///
/// Core clock. Latency: one clock from `page`, and two from `claims`. The home page is always 0.
#[derive(LogicBlock, Default)]
pub struct PageTable {
    pub clock: Signal<In, Clock>,
    pub page: Signal<In, Bits<8>>,
    /// The page of the last clock is written to, so it needs a number.
    pub claims: Signal<In, Bit>,
    pub clears: Signal<In, Bit>,
    /// With `has_room`: its number, or the one that a claim would give it.
    pub number: Signal<Out, Bits<6>>,
    /// It has a number, or can have one.
    pub has_room: Signal<Out, Bit>,
    pages: Vec<DFF<Bits<8>>>,
    /// These two have a bit for each of `pages`.
    taken: DFF<Bits<64>>,
    hits: DFF<Bits<64>>,
    last_page: DFF<Bits<8>>,
    /// The pages that have numbers, beside the home page.
    used: DFF<Bits<6>>,
    matches: Signal<Local, Bits<64>>,
    found: Signal<Local, Bits<6>>,
    flag: Signal<Local, Bit>,
    is_new: Signal<Local, Bit>,
    /// For each bit of a number, the entries whose number has it set.
    entries_with_bit: Vec<Const<Bits<64>>>,
    all_entries: Const<Bits<64>>,
    most: Const<Bits<6>>,
    used_bits: Const<Bits<6>>,
}

impl PageTable {
    pub fn new(pages: u8) -> Self {
        let others = pages - 1;
        let entries_with = |bit: usize| {
            let numbers = (1..pages).filter(|number| number >> bit & 1 == 1);
            constant(numbers.map(|number| 1_u64 << (number - 1)).sum::<u64>())
        };
        Self {
            pages: several(others, |_| DFF::default()),
            entries_with_bit: several(6_u8, entries_with),
            all_entries: constant((1_u64 << others) - 1),
            most: constant(others),
            used_bits: bits_up_to(others),
            ..Default::default()
        }
    }
}

impl Logic for PageTable {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, taken, hits, last_page, used);
        self.last_page.d.next = self.page.val();
        self.matches.next = 0.into();
        for entry in 0..self.pages.len() {
            // A free entry follows the page, and so holds it when it is claimed.
            self.pages[entry].clock.next = self.clock.val();
            self.pages[entry].d.next = self.last_page.q.val();
            if self.taken.q.val().get_bit(entry) {
                self.pages[entry].d.next = self.pages[entry].q.val();
            }
            self.flag.next = self.pages[entry].q.val() == self.page.val();
            self.matches.next = self.matches.val().replace_bit(entry, self.flag.val());
        }
        self.hits.d.next = self.matches.val() & self.taken.q.val();

        self.found.next = 0.into();
        for place in 0..self.entries_with_bit.len() {
            self.flag.next = (self.hits.q.val() & self.entries_with_bit[place].val()).any();
            self.found.next = self.found.val().replace_bit(place, self.flag.val());
        }
        self.is_new.next = self.last_page.q.val().any() && !self.found.val().any();
        self.has_room.next = !self.is_new.val() || (self.used.q.val() != self.most.val());
        self.number.next = self.found.val();
        if self.is_new.val() {
            self.number.next = (self.used.q.val() + 1) & self.used_bits.val();
            if self.claims.val() && self.has_room.val() {
                self.used.d.next = self.number.val();
                self.taken.d.next = ((self.taken.q.val() << 1) | 1) & self.all_entries.val();
            }
        }
        if self.clears.val() {
            self.used.d.next = 0.into();
            self.taken.d.next = 0.into();
        }
    }
}
