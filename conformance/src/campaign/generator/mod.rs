//! Random histories. They are made before any driver answers, so one seed serves every driver, and
//! they lean toward boundaries and toward objects that already have a past.

mod framebuffers;
mod objects;
mod queries;
mod storage;
mod terrain;
mod transfers;

use gloracle_model::{Command, Command::GetError, Returns};

pub(super) use terrain::Terrain;

use super::dice::Dice;
use crate::script::calls::bind;
use crate::script::{Request, Script, Step, Told};

#[derive(Clone, Copy)]
struct Object {
    name: u32,
    /// The last request made on it that was meant to succeed.
    request: Request,
}

pub(super) struct Generator<'a, 'b> {
    terrain: &'a Terrain<'a>,
    dice: &'a mut Dice<'b>,
    steps: Vec<Step>,
    last_names: [u32; 3],
    objects: Vec<Object>,
    framebuffers: Vec<u32>,
    bytes: u64,
    /// How many more moves go by with no `glGetError`.
    silence: usize,
}

type Move<'a, 'b> = fn(&mut Generator<'a, 'b>);

impl<'a, 'b> Generator<'a, 'b> {
    /// A history of about `length` calls, or fewer if the dice run out.
    pub(super) fn history(
        terrain: &'a Terrain<'a>,
        dice: &'a mut Dice<'b>,
        length: usize,
    ) -> Script {
        let moves: [(usize, Move<'a, 'b>); _] = [
            (10, Self::new_image),
            (16, Self::respecify),
            (8, Self::inspect),
            (4, Self::rebind),
            (3, Self::remove),
            (4, Self::other_call),
            (3, Self::ask_device),
            (2, Self::parameter),
            (2, Self::state),
            (2, Self::tune),
            (1, Self::view),
            (2, Self::stray_write),
            (8, Self::attach),
            (3, Self::assemble),
            (4, Self::use_framebuffer),
            (2, Self::attach_ordinary),
            (2, Self::set_up_framebuffer),
            (2, Self::transfer),
            (1, Self::paint),
            (1, |it| it.silence = 2 + it.dice.below(12)),
        ];
        let fresh_context = dice.one_in(24);
        let mut generator = Self {
            terrain,
            dice,
            steps: Vec::with_capacity(length + 64),
            last_names: [0; 3],
            objects: Vec::new(),
            framebuffers: Vec::new(),
            bytes: 0,
            silence: 0,
        };
        while generator.steps.len() < length && !generator.dice.is_spent() {
            let mut roll = generator.dice.below(moves.iter().map(|it| it.0).sum());
            let chosen = moves
                .iter()
                .find(|&&(weight, _)| roll.checked_sub(weight).map(|rest| roll = rest).is_none());
            chosen.unwrap_or(&moves[0]).1(&mut generator);
            generator.silence = generator.silence.saturating_sub(1);
            generator.read_errors();
        }
        generator.silence = 0;
        generator.read_errors();
        Script { steps: generator.steps, fresh_context, told: Told::Everything }
    }

    fn call(&mut self, command: Command) {
        if self.terrain.available[command.function() as usize] {
            self.steps.push(command.into());
        }
    }

    fn read_errors(&mut self) {
        if self.silence == 0 && self.steps.last().is_some_and(|last| last.command != GetError) {
            (0..self.dice.pick(&[2, 2, 2, 1, 3])).for_each(|_| self.call(GetError));
        }
    }

    fn declare(&mut self, command: Command, count: u32) -> u32 {
        let Returns::NewNames(kind) = command.function().returns() else { return 0 };
        let first = self.last_names[kind as usize] + 1;
        self.last_names[kind as usize] += count;
        self.steps.push(Step { command, declares: (first..first + count).collect() });
        first
    }

    fn object(&mut self) -> Object {
        if self.objects.is_empty() {
            self.new_image();
        }
        // Recent objects get the most attention, which makes their histories deep.
        let recent =
            self.objects.len().saturating_sub(if self.dice.one_in(4) { usize::MAX } else { 3 });
        self.dice.pick(&self.objects[recent..])
    }

    fn reach(&mut self, object: &Object) {
        let site = object.request.site;
        if !site.proxy && !site.is_named() && !self.dice.one_in(16) {
            self.call(bind(site.target, object.name));
        }
    }
}
