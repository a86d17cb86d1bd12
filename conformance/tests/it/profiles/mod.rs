//! What `profile` reads and prints.

use insta::assert_snapshot;

use crate::support::screens;

#[test]
fn profile() {
    assert_snapshot!(screens(&[
        &["profile", "--profile", "gl3.3-min", "--limit", "GL_MAX_SAMPLES=2"],
        &["profile", "--profile", "tests/data/glxinfo.txt", "--rules", "es3.2"]
    ]));
}
