//! Vectors on disk: one file for each family of cases, in JSON or RON.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use gloracle_model::Command;
use gloracle_spec::Rulebook;
use serde::Deserialize;

use super::encode::{Encoder, needs_version_2};
use super::file::{FORMAT_VERSION, VectorFile};
use super::{Expectation, expectations};
use crate::Profile;
use crate::error::{At, Error, Result};
use crate::files::{self, words};
use crate::script::{Case, Device, Script};

const SCHEMA_NAME: &str = "vectors.schema.json";
/// About as many as keep a file under 20 MB.
const SAMPLES_IN_A_FILE: u64 = 1 << 19;
/// A value takes many times the room of its text, so a file is refused that has more objects, or
/// more values of any kind, than these. The largest that gloracle writes has about a tenth of each.
const MOST_OBJECTS: usize = 750_000;
const MOST_VALUES: usize = 6_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Json,
    Ron,
}

impl Syntax {
    fn extension(self) -> &'static str {
        if self == Self::Json { "json" } else { "ron" }
    }

    pub(crate) fn of_text(text: &str) -> Self {
        if text.trim_start().starts_with('{') { Self::Json } else { Self::Ron }
    }

    fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        [Self::Json, Self::Ron]
            .into_iter()
            .find(|syntax| extension.eq_ignore_ascii_case(syntax.extension()))
    }
}

/// Cases for one device, with their stored sets.
pub(crate) struct Vectors {
    pub(crate) rulebook: Rulebook,
    pub(crate) profile: Profile,
    pub(crate) cases: Vec<(Case, Vec<Expectation>)>,
}

/// One file's text. Each step has a line of its own, so that a change makes a small diff.
pub(crate) fn render<'a>(
    device: &Device,
    cases: impl Iterator<Item = (&'a str, &'a Script)> + Clone,
    syntax: Syntax,
) -> Result<String> {
    let is_new = cases.clone().any(|(_, script)| needs_version_2(script));
    let mut encoder = Encoder::new(
        is_new.then(|| device.profile.dialect(device.profile.rulebook.unwrap_or(device.rulebook))),
    );
    let cases = cases
        .map(|(name, script)| encoder.case(name, script, &expectations(device, script)))
        .collect();
    let mut profile = device.profile.clone().trimmed(device.rulebook);
    if device.rulebook != Rulebook::PAGES {
        profile.rulebook.get_or_insert(device.rulebook);
    }
    encoder.enums.extend(profile.limits.keys().map(|limit| (limit.name().into(), limit.pname())));
    let (rules, device) = (device.rulebook.to_string(), (&profile).into());
    let file = VectorFile {
        vectors_version: if is_new { FORMAT_VERSION } else { 1 },
        rules,
        device,
        enums: encoder.enums,
        cases,
        programs: encoder.programs.into_iter().collect(),
        kept: encoder.kept,
        sample_sets: encoder.sample_sets.into_iter().collect(),
    };
    match syntax {
        Syntax::Json => Ok(files::json_to_depth(&file, 4)),
        Syntax::Ron => {
            let style = ron::ser::PrettyConfig::new().depth_limit(4).indentor(" ").new_line("\n");
            Ok(ron::ser::to_string_pretty(&file, style).map_err(Error::new)? + "\n")
        }
    }
}

/// Writes the cases that apply, and returns how many files that took.
pub(crate) fn write(
    folder: &Path,
    device: &Device,
    cases: &[Case],
    syntax: Syntax,
) -> Result<usize> {
    let mut families = BTreeMap::<_, Vec<_>>::new();
    let mut samples_read = BTreeMap::<_, u64>::new();
    for case in cases {
        if let Ok(script) = &case.script {
            let mut stem = case.name.split('.').next().unwrap_or_default().to_owned();
            if needs_version_2(script) {
                let read = samples_read.entry(stem.clone()).or_default();
                stem += &format!("_v2_{:03}", *read / SAMPLES_IN_A_FILE + 1);
                *read += script.steps.iter().map(|it| sample_count(&it.command)).sum::<u64>();
            }
            families.entry(stem).or_default().push((case.name.as_str(), script));
        }
    }
    for (family, cases) in &families {
        files::write(
            &folder.join(family).with_extension(syntax.extension()),
            &render(device, cases.iter().copied(), syntax)?,
        )?;
    }
    let schema =
        serde_json::to_string_pretty(&schemars::schema_for!(VectorFile)).map_err(Error::new)?;
    files::write(&folder.join(SCHEMA_NAME), &(schema + "\n"))?;
    Ok(families.len())
}

fn sample_count(command: &Command) -> u64 {
    match *command {
        Command::ReadSamples { width, height, layers, samples, .. } => {
            [width, height, layers, samples].iter().map(|&it| it.max(0) as u64).product()
        }
        _ => 0,
    }
}

pub(crate) fn parse(text: &str, syntax: Syntax) -> Result<Vectors> {
    #[derive(Deserialize)]
    struct Header {
        vectors_version: u32,
    }

    fn from<'a, T: Deserialize<'a>>(text: &'a str, syntax: Syntax) -> Result<T> {
        match syntax {
            Syntax::Json => serde_json::from_str(text).map_err(Error::new),
            Syntax::Ron => ron::from_str(text).map_err(Error::new),
        }
    }

    let count = |first, second| memchr::memchr2_iter(first, second, text.as_bytes()).count();
    if count(b'{', b'(') > MOST_OBJECTS || count(b',', b'[') > MOST_VALUES {
        return Err(Error::new(format!(
            "a vector file has at most {MOST_OBJECTS} steps and {MOST_VALUES} values; split it"
        )));
    }
    let check_version = |version| files::check_version("vector", version, FORMAT_VERSION);
    let mut file: VectorFile = from(text, syntax).or_else(|error| {
        // A newer file is refused for its version, not for a field that is new.
        from(text, syntax)
            .map_or(Ok(()), |header: Header| check_version(header.vectors_version))
            .and(Err(error))
    })?;
    check_version(file.vectors_version)?;
    let sets: Vec<_> = file.sample_sets.drain(..).map(Into::into).collect();
    let decode = |case: super::file::VectorCase| {
        case.decode(&sets).map(|(script, stored)| {
            (Case { name: case.name.to_ascii_lowercase(), script: Ok(script) }, stored)
        })
    };
    Ok(Vectors {
        rulebook: words::rulebook(&file.rules)?,
        profile: Profile::try_from(&file.device).at("device")?,
        cases: file.cases.into_iter().map(decode).collect::<Result<_>>()?,
    })
}

/// Reads one file, or every vector file in a folder.
pub(crate) fn read(path: &Path) -> Result<Vectors> {
    let mut paths: Vec<PathBuf> = vec![path.into()];
    if path.is_dir() {
        paths = fs::read_dir(path)
            .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
            .at(path.display())?;
        paths.retain(|path| Syntax::of(path).is_some() && !path.ends_with(SCHEMA_NAME));
        paths.sort();
    }
    let mut all: Option<Vectors> = None;
    let mut places = HashMap::new();
    for file in &paths {
        let text = files::read_text(file)?;
        let syntax = Syntax::of(file).unwrap_or(Syntax::of_text(&text));
        let Vectors { rulebook, profile, cases } = parse(&text, syntax).at(file.display())?;
        let all = all.get_or_insert_with(|| Vectors {
            rulebook,
            profile: profile.clone(),
            cases: Vec::new(),
        });
        if (all.rulebook, &all.profile) != (rulebook, &profile) {
            return Err(Error::new(format!(
                "made for another device or rulebook than {}",
                paths[0].display()
            ))
            .at(file.display()));
        }
        for (case, stored) in cases {
            // The same case in both syntaxes runs once.
            match places.get(&case.name).map(|&place: &usize| &all.cases[place]) {
                Some((twin, its_stored)) if twin.script == case.script && *its_stored == stored => {
                }
                Some(_) => {
                    return Err(Error::new(format!(
                        "case {} is defined twice, differently",
                        case.name
                    ))
                    .at(file.display()));
                }
                None => {
                    places.insert(case.name.clone(), all.cases.len());
                    all.cases.push((case, stored));
                }
            }
        }
    }
    all.filter(|all| !all.cases.is_empty()).ok_or_else(|| {
        Error::new("no vectors here; `gloracle vectors --out DIR` writes them").at(path.display())
    })
}
