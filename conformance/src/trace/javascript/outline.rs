//! What a first pass finds in a script: its functions, and the variables that hold a context.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tokens::{Tokens, is_name};
use crate::files::spelling;

const KEYWORDS: [&str; 8] = ["if", "for", "while", "switch", "catch", "with", "function", "async"];

pub(super) struct Function<'a> {
    pub(super) name: &'a str,
    /// The index of its `(`.
    pub(super) parameters: usize,
    /// Without its braces.
    pub(super) body: Range<usize>,
}

#[derive(Default)]
pub(super) struct Outline<'a> {
    /// In the order of the text.
    pub(super) functions: Vec<Function<'a>>,
    pub(super) by_name: FxHashMap<&'a str, usize>,
    /// From the first token of a definition to the one after it.
    pub(super) definitions: FxHashMap<usize, usize>,
    pub(super) contexts: FxHashSet<&'a str>,
    /// The indices of the names that are about multisampling, that allocate, that create an object,
    /// and that leave a function.
    marks: [Vec<usize>; 4],
}

#[derive(Clone, Copy)]
pub(super) enum Mark {
    Multisample,
    Storage,
    Creation,
    Exit,
}

impl<'a> Outline<'a> {
    pub(super) fn of(tokens: &Tokens<'a>) -> Self {
        let (mut outline, mut class) = (Self::default(), "");
        for (index, token) in tokens.all.iter().enumerate() {
            let before = |back: usize| index.checked_sub(back).map_or("", |at| tokens.text(at));
            match token.text {
                "(" => outline.find_function(tokens, index, class),
                "class" => class = tokens.text(index + 1),
                "return" | "throw" => outline.marks[Mark::Exit as usize].push(index),
                member if matches!(before(1), "." | "?.") => {
                    let is_call = tokens.text(index + 1) == "(";
                    if !outline.contexts.contains(before(2))
                        && shows_context(before(2), member, is_call)
                    {
                        outline.contexts.insert(before(2));
                    }
                    let marks = [
                        (Mark::Multisample, member.ends_with("Multisample")),
                        (
                            Mark::Storage,
                            member.contains("Storage") || member.starts_with("texImage"),
                        ),
                        (Mark::Creation, member.starts_with("create") || member == "getContext"),
                    ];
                    for (mark, _) in marks.into_iter().filter(|mark| mark.1) {
                        outline.marks[mark as usize].push(index);
                    }
                }
                _ => {}
            }
        }
        outline
    }

    pub(super) fn has(&self, mark: Mark, tokens: &Range<usize>) -> bool {
        let marks = &self.marks[mark as usize];
        marks.get(marks.partition_point(|&at| at < tokens.start)).is_some_and(|&at| at < tokens.end)
    }

    /// Looks for `function f(…) {`, a method `f(…) {`, `f = function (…) {` and `f = (…) => {`.
    fn find_function(&mut self, tokens: &Tokens<'a>, open: usize, class: &'a str) {
        let mut brace = tokens.end(open) + 1;
        // TypeScript's type of the result.
        if tokens.text(brace) == ":" && is_name(tokens.text(brace + 1)) {
            brace += 2;
        }
        let is_arrow = tokens.text(brace) == "=>";
        brace += usize::from(is_arrow);
        if tokens.text(brace) != "{" {
            return;
        }
        let before = |at: usize| at.checked_sub(1).map_or("", |at| tokens.text(at));
        let mut start = open;
        while matches!(before(start), "function" | "async") {
            start -= 1;
        }
        let name = match before(start) {
            "=" | ":" if is_arrow || start < open => before(start - 1),
            _ if is_arrow || start < open => return,
            name => {
                start = start.saturating_sub(1);
                // A function in parentheses or among arguments is called where it stands.
                if before(start) == "function" && matches!(before(start - 1), "(" | ",") {
                    return;
                }
                if name == "constructor" { class } else { name }
            }
        };
        if !is_name(name) || KEYWORDS.contains(&name) {
            return;
        }
        let body = brace + 1..tokens.end(brace);
        self.definitions.insert(start, body.end + 1);
        // A shader in the same page has a `main` too.
        let index = self.by_name.entry(name).or_insert(self.functions.len());
        if self.functions.get(*index).is_some_and(|other| other.body.len() < body.len()) {
            *index = self.functions.len();
        }
        self.functions.push(Function { name, parameters: open, body });
    }
}

/// Whether `receiver.member` shows that the receiver is a WebGL context.
fn shows_context(receiver: &str, member: &str, is_call: bool) -> bool {
    if !is_name(receiver) || receiver.len() > 40 {
        return false;
    }
    if !is_call {
        let is_constant = !receiver.contains(char::is_lowercase) && receiver != "GL";
        return matches!(member, "RENDERBUFFER" | "FRAMEBUFFER") && !is_constant;
    }
    let name = receiver.trim_start_matches('_').to_ascii_lowercase();
    let is_usual = name.starts_with("gl") || name.ends_with("gl") || name.starts_with("webgl");
    matches!(member, "renderbufferStorageMultisample" | "blitFramebuffer" | "bindRenderbuffer")
        && receiver != "this"
        || (is_usual && name.len() < 10 && spelling::function(member).is_some())
}
