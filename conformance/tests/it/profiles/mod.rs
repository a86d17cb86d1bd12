//! What `profile` reads and prints.

mod reports;

use insta::assert_snapshot;

use crate::support::{Folder, gloracle, screens};

#[test]
fn profile() {
    assert_snapshot!(screens(&[
        &["profile", "--profile", "gl3.3-min", "--limit", "GL_MAX_SAMPLES=2"],
        &["profile", "--profile", "tests/data/glxinfo.txt", "--rules", "es3.2"]
    ]));
}

#[test]
fn unknown_extensions_survive_both_formats() {
    let folder = Folder::new();
    let as_json =
        |path: &str| gloracle(["profile", "--format", "json", "--profile", path]).exits(0);
    let report = "tests/data/devices/glewinfo.txt";
    let first = as_json(report);
    assert_eq!(first.json()["profile_version"], 2);
    assert_eq!(first.json()["absent_extensions"][0], "GL_ARB_texture_multisample");
    for saved in [gloracle(["profile", "--profile", report]).stdout, first.stdout.clone()] {
        assert_eq!(as_json(&folder.write("saved", saved)).stdout, first.stdout);
    }
}

#[test]
fn a_whole_profile_is_written_in_the_first_format() {
    let json = gloracle(["profile", "--format", "json", "--profile", "gl4.6-min"]).json();
    assert_eq!(json["profile_version"], 1);
    assert!(json.get("absent_extensions").is_none());
}
