//! Runs a driver's own functions, with no compiler and no hardware.
//!
//! A call that leaves the file goes to the ecosystem's stand-in, which turns it into traffic, or
//! else is taken to succeed. What only a running system knows is a guess: it may steer a branch,
//! but is never sent.

mod branch;
mod call;
mod evaluate;
mod execute;
mod foreign;
mod initialise;
mod inspect;
mod memory;
mod operator;
mod primitives;
mod send;
mod traffic;
mod value;

use std::collections::{BTreeMap, HashMap};

pub use branch::Doubt;
pub use traffic::{Remark, Traffic};
pub use value::{Basis, Value};

use super::outline::Outline;
use crate::c::syntax::{Expr, Type, Unit, Variable};
use crate::fault::Fault;
use call::Call;
use memory::Object;
use value::{Datum, Id, Origin};

const MAX_WORK: usize = 5_000_000;
const MAX_OBJECTS: usize = 500_000;
const MAX_DEPTH: usize = 400;

/// A call that is under way.
#[derive(Clone, Copy, Default)]
struct Frame<'a> {
    /// Earlier calls have lower numbers, and the setting up of static data has 0.
    number: usize,
    first_local: usize,
    class: &'a str,
    name: &'a str,
}

pub struct Machine<'a> {
    pub unit: &'a Unit<'a>,
    pub outline: &'a Outline<'a>,
    pub traffic: Traffic,
    /// What the stand-in has found of the link, and of the panel's names, each with its line.
    pub settings: BTreeMap<&'a str, (Value<'a>, usize)>,
    pub names: Vec<(String, usize)>,
    /// The answers to give when the stand-in asks for a choice, and the sizes of those it asked for.
    pub picks: Vec<usize>,
    pub offers: Vec<usize>,
    /// The branches that rested on a guess, and those of them that are to go the other way.
    pub doubts: Vec<Doubt<'a>>,
    pub turned: Vec<usize>,
    /// What each of the program's choices is assumed to be.
    pub assumptions: HashMap<&'a str, String>,
    /// Which of the unit's functions have run.
    pub has_run: Vec<bool>,
    /// Steps taken, against the limit.
    pub work: usize,
    objects: Vec<Object<'a>>,
    /// Static variables, by the address of their declaration.
    statics: HashMap<usize, Id>,
    /// Variables of other files, which this one has set.
    strays: HashMap<&'a str, Id>,
    /// The variables in scope, innermost last.
    locals: Vec<(&'a str, Id)>,
    frames: Vec<Frame<'a>>,
    /// The class of the one object whose methods run.
    class: &'a str,
    /// What counts the rounds of each loop that is under way.
    loop_counts: Vec<Option<Origin>>,
    /// How often a table has been read past its end.
    overruns: usize,
    partly_sent: Option<send::PartlySent>,
    call_count: usize,
    depth: usize,
    too_deep: bool,
    /// The input's line that runs, or that called the stand-in.
    line: usize,
}

impl<'a> Machine<'a> {
    pub fn new(outline: &'a Outline<'a>) -> Self {
        Self {
            unit: outline.unit,
            outline,
            traffic: Traffic::default(),
            settings: BTreeMap::new(),
            names: Vec::new(),
            picks: Vec::new(),
            offers: Vec::new(),
            doubts: Vec::new(),
            turned: Vec::new(),
            assumptions: HashMap::new(),
            has_run: vec![false; outline.unit.functions.len()],
            work: 0,
            objects: Vec::new(),
            statics: HashMap::new(),
            strays: HashMap::new(),
            locals: Vec::new(),
            frames: vec![Frame::default()],
            class: "",
            loop_counts: Vec::new(),
            overruns: 0,
            partly_sent: None,
            call_count: 0,
            depth: 0,
            too_deep: false,
            line: 1,
        }
    }

    /// A machine that starts afresh, but has used up as much of the limit as this one.
    pub fn restarted(&self) -> Self {
        Self {
            work: self.work + self.has_run.len() / 16,
            ..Self::new(self.outline)
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.work > MAX_WORK || self.objects.len() > MAX_OBJECTS || self.too_deep
    }

    /// Refuses a run that was cut short.
    pub fn check(&self) -> Result<(), Fault> {
        let cause = if self.too_deep {
            format!("calls and expressions nest more than {MAX_DEPTH} deep here")
        } else if self.is_exhausted() {
            format!("the code is still running here after {MAX_WORK} steps or {MAX_OBJECTS} values")
        } else {
            return Ok(());
        };
        Err(Fault::at(self.line, format!("{cause}, the limit")))
    }

    /// Takes a step one level down, or gives `stopped` once a limit is reached.
    fn nested<T>(&mut self, stopped: T, step: impl FnOnce(&mut Self) -> T) -> T {
        self.work += 1;
        self.too_deep |= self.depth == MAX_DEPTH;
        if self.is_exhausted() {
            return stopped;
        }
        self.depth += 1;
        let outcome = step(self);
        self.depth -= 1;
        outcome
    }

    fn frame(&self) -> Frame<'a> {
        self.frames.last().copied().unwrap_or_default()
    }

    fn inside<T>(&mut self, frame: Frame<'a>, step: impl FnOnce(&mut Self) -> T) -> T {
        let (line, scope) = (self.line, self.locals.len());
        self.frames.push(frame);
        let outcome = step(self);
        self.frames.pop();
        self.locals.truncate(scope);
        // The stand-in's next entry point goes on from the line that its last one found.
        if !self.is_exhausted() && self.frames.len() > 1 {
            self.line = line;
        }
        outcome
    }

    /// Runs something outside every function, as static data is set up.
    fn statically<T>(&mut self, class: &'a str, step: impl FnOnce(&mut Self) -> T) -> T {
        self.inside(
            Frame {
                first_local: self.locals.len(),
                class,
                ..Frame::default()
            },
            step,
        )
    }

    fn constant(&mut self, expression: &Expr<'a>) -> Option<i64> {
        self.evaluate(expression).known()
    }

    /// What a stand-in writes has no origin.
    fn written(&self, datum: Datum<'a>, line: usize) -> Value<'a> {
        let origin = (line > 0).then(|| Origin {
            call: self.frame().number,
            line,
        });
        Value {
            datum,
            origin,
            ..Value::ZERO
        }
    }

    fn move_to(&mut self, line: usize) {
        self.line = if line > 0 { line } else { self.line };
    }

    /// Whether a value was written in static data or by a call that is still under way.
    fn is_current(&self, origin: Origin) -> bool {
        self.frames.iter().any(|frame| frame.number == origin.call)
    }

    /// The line that a reader would point at for these values: a table's row before the loop
    /// that sends it, and a helper's caller before the helper.
    fn line_of(&self, values: &[Value]) -> usize {
        let origins = values.iter().filter_map(|value| value.origin);
        let outermost = origins
            .filter(|&it| self.is_current(it))
            .min_by_key(|it| it.call);
        outermost.map_or(self.line, |origin| origin.line)
    }

    /// A static variable, set up when it is first used. One inside a function sees its locals.
    fn persistent(&mut self, variable: &Variable<'a>, frame: Frame<'a>) -> Id {
        let address = std::ptr::from_ref(variable).addr();
        if let Some(&id) = self.statics.get(&address) {
            return id;
        }
        self.inside(Frame { number: 0, ..frame }, |machine| {
            let id = machine.allocate(variable.kind.clone(), true);
            machine.statics.insert(address, id);
            machine.set_up(id, variable);
            id
        })
    }

    fn global(&mut self, variable: &Variable<'a>) -> Id {
        let frame = Frame {
            first_local: self.locals.len(),
            class: variable.class,
            ..Frame::default()
        };
        self.persistent(variable, frame)
    }

    pub fn has_used(&self, variable: &Variable) -> bool {
        self.statics
            .contains_key(&std::ptr::from_ref(variable).addr())
    }

    /// The object itself, or the one that it points to. Structures are copied by pointing.
    fn referent(&self, id: Id) -> Id {
        self.objects[id].value.and_then(Value::target).unwrap_or(id)
    }

    /// A pointer to a structure of which nothing is known.
    fn opaque(&mut self) -> Value<'a> {
        Datum::Pointer(self.allocate(Type::Unknown, false)).into()
    }
}
