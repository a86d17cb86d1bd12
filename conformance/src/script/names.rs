//! The names that a driver gave, in place of those that a script uses.

use gloracle_model::{Command, Kind, ObjectKind, Reply, Returns};
use rustc_hash::FxHashMap;

use super::Step;

#[derive(Default)]
pub(crate) struct NameMap(FxHashMap<(ObjectKind, u32), u32>);

impl NameMap {
    /// A name that the script never declared stands for itself.
    pub(crate) fn actual(&self, kind: ObjectKind, name: u32) -> u32 {
        self.0.get(&(kind, name)).copied().unwrap_or(name)
    }

    #[inline]
    pub(crate) fn resolve(&self, command: &Command) -> Command {
        let function = command.function();
        let is_name = |kind| matches!(kind, Kind::Name(_) | Kind::Names(_) | Kind::Image);
        if self.0.is_empty() || !function.parameters().iter().any(|it| is_name(it.kind)) {
            return *command;
        }
        let mut words = command.words();
        for (word, kind) in words.iter_mut().zip(command.word_kinds()) {
            if let Kind::Name(kind) = kind {
                *word = self.actual(kind, *word);
            }
        }
        Command::from_words(function, &words).unwrap_or(*command)
    }

    #[inline]
    pub(crate) fn learn(&mut self, step: &Step, reply: &Reply) {
        if let (Reply::Ints(given), Returns::NewNames(kind)) =
            (reply, step.command.function().returns())
        {
            for (&declared, &actual) in step.declares.iter().zip(given) {
                if declared == actual as u32 {
                    self.0.remove(&(kind, declared));
                } else {
                    self.0.insert((kind, declared), actual as u32);
                }
            }
        }
    }
}
