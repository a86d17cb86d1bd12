//! `gloracle check`.

mod dumps;
mod framebuffers;
mod javascript;
mod limits;
mod probing;
mod program;
mod reports;
mod resolves;
mod threads;

use insta::assert_snapshot;

use crate::support::screens;

#[test]
fn a_black_screen_is_explained() {
    assert_snapshot!(screens(&[
        &["check", "examples/black_screen.txt"],
        &["check", "examples/black_screen.txt", "--deny", "mistakes", "--format", "json"],
        &["check", "tests/data/every_kind.txt"],
    ]));
}
