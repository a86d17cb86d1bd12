//! What a call may do, and why, in each rulebook.
//!
//! `paste` reads the text, `replay` plays it on the model, `wording` and `blame` answer for each
//! call, and `summary` prints that.

mod answer;
mod arms;
mod blame;
mod case;
pub(crate) mod catalogue;
mod diff;
mod explanation;
mod judged;
mod paste;
mod replay;
mod stage;
mod stand_in;
mod summary;
mod value;
mod wording;

use gloracle_spec::Rulebook;
use serde_json::Value;

pub(crate) use diff::diff;
pub(crate) use explanation::Explanation;
pub(crate) use paste::Paste;

/// What a command prints, in both formats.
pub(crate) struct Output {
    pub(crate) text: String,
    pub(crate) json: Value,
}

/// The rulebooks for which `of` is the same, in the order that they first appear.
fn grouped<T: PartialEq>(
    books: &[Rulebook],
    of: impl Fn(Rulebook) -> T,
) -> Vec<(T, Vec<Rulebook>)> {
    let mut groups: Vec<(T, Vec<Rulebook>)> = Vec::new();
    for &book in books {
        let key = of(book);
        match groups.iter_mut().find(|group| group.0 == key) {
            Some(group) => group.1.push(book),
            None => groups.push((key, vec![book])),
        }
    }
    groups
}
