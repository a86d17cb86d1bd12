//! The documents say what the program does.

use crate::support::{gloracle, read, repository};

#[test]
fn the_rule_catalogue_is_current() {
    let generated = gloracle(["rules", "--markdown"]).exits(0).stdout;
    assert!(
        read("docs/rule-catalogue.md") == generated,
        "run `gloracle rules --markdown > docs/rule-catalogue.md`"
    );
}

/// Words, with single quotes as a shell has them.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(
            |(index, part)| {
                if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
            },
        )
        .collect()
}

#[test]
fn the_readme_s_commands_run_and_print_what_it_shows() {
    let (readme, folder) = (read("README.md"), crate::support::Folder::new());
    let mut ran = 0;
    for block in readme.split("```").skip(1).step_by(2) {
        let mut lines =
            block.lines().skip(1).map(|line| line.split("  #").next().unwrap()).peekable();
        while let Some(line) = lines.next() {
            let command = line.trim_start_matches("$ ");
            let Some(arguments) =
                command.strip_prefix("gloracle ").or(command.strip_prefix("cargo run -q -- "))
            else {
                continue;
            };
            let uses_driver = ["run", "fuzz", "profile"].contains(&words(arguments)[0]);
            if uses_driver && !crate::drivers::LLVMPIPE.is_here() {
                continue;
            }
            // What a command writes goes to a scratch folder.
            let mut program = crate::drivers::LLVMPIPE.program(crate::support::PROGRAM);
            program.current_dir(if arguments.starts_with("check") {
                repository("")
            } else {
                folder.path("").into()
            });
            let output = crate::support::run(program.args(words(arguments)), b"");
            assert!(matches!(output.status, Some(0 | 1)), "{line}: {}", output.stderr);
            while let Some(shown) =
                lines.next_if(|next| line.starts_with("$ ") && !next.starts_with("$ "))
            {
                assert!(
                    output.stdout.contains(shown),
                    "`{line}` does not print `{shown}`:\n{}",
                    output.stdout
                );
            }
            ran += 1;
        }
    }
    assert!(ran >= 2);
}

#[test]
fn the_manual_has_every_flag_and_no_broken_link() {
    let pages = std::fs::read_dir(repository("docs")).unwrap().map(|it| it.unwrap().path());
    let pages: Vec<_> = pages.filter(|it| it.extension().unwrap() == "md").collect();
    let manual: String = pages.iter().map(|it| std::fs::read_to_string(it).unwrap()).collect();
    for command in
        ["explain", "check", "run", "fuzz", "vectors", "profile", "rules", "devices", "compare"]
    {
        let help = gloracle([command, "--help"]).exits(0).stdout;
        let flags =
            help.lines().filter_map(|line| line.trim().strip_prefix("--")?.split(' ').next());
        flags.for_each(|flag| {
            assert!(manual.contains(&format!("--{flag}")), "--{flag} of {command}")
        });
    }
    for page in pages.into_iter().chain([repository("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        links
            .filter(|it| !it.contains("://"))
            .for_each(|it| assert!(page.with_file_name(it).exists(), "{page:?}: {it}"));
    }
}

#[test]
fn modules_import_only_from_those_above_them() {
    let page = read("docs/architecture.md");
    let rows = page.split("| in `conformance/src`").nth(1).unwrap().lines().skip(2);
    let modules: Vec<_> = rows.map_while(|row| row.split('`').nth(1)).collect();
    assert!(modules.len() > 10);
    let mut unread: Vec<_> = modules
        .iter()
        .enumerate()
        .map(|(rank, name)| (rank, repository("conformance/src").join(name)))
        .collect();
    while let Some((rank, path)) = unread.pop() {
        if let Ok(entries) = std::fs::read_dir(&path) {
            unread.extend(entries.map(|entry| (rank, entry.unwrap().path())));
            continue;
        }
        let source = std::fs::read_to_string(if path.exists() {
            path.clone()
        } else {
            path.with_extension("rs")
        })
        .unwrap();
        for later in &modules[rank + 1..] {
            assert!(!source.contains(&format!("crate::{later}")), "{path:?} imports {later}");
        }
    }
}
