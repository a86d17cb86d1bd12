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
        let mut named = function.parameters().iter().enumerate().filter_map(
            |(index, parameter)| match parameter.kind {
                Kind::Name(kind) => Some((kind, index..index + 1)),
                Kind::Names(kind) => Some((kind, index + 1..usize::MAX)),
                _ => None,
            },
        );
        // No function takes names in more than one parameter.
        let Some((kind, place)) = named.next().filter(|_| !self.0.is_empty()) else {
            return *command;
        };
        let mut words = command.words();
        for name in words.iter_mut().take(place.end).skip(place.start) {
            *name = self.actual(kind, *name);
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
