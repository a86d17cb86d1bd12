//! The readers that the public API does not reach, for the fuzz targets in `fuzz/`.

use gloracle_spec::Rulebook;

use crate::error::Result;
use crate::explain::{Explanation, Paste};
use crate::report::baseline::{Baseline, FUZZ_PREFIX};
use crate::script::Device;
use crate::vector::{self, Syntax};
use crate::{Finding, Profile, files};

/// A profile, as text, JSON or the output of `glxinfo`.
pub fn profile(bytes: &[u8]) -> Result<Profile> {
    let profile = Profile::parse(&files::decode(bytes)?, None)?;
    profile.audit(profile.rulebook.unwrap_or(Rulebook::PAGES));
    Ok(profile)
}

/// A baseline.
pub fn baseline(bytes: &[u8]) -> Result<()> {
    Known::parse(bytes).map(drop)
}

/// The findings that a baseline lists.
#[derive(Debug, Default)]
pub struct Known(Baseline);

impl Known {
    /// Reads a baseline of either version.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        Baseline::parse(&files::decode(bytes)?).map(Self)
    }

    /// Whether a campaign would pass over the finding.
    pub fn expects(&self, finding: &Finding) -> bool {
        let name = finding.name.trim_start_matches(FUZZ_PREFIX).into();
        self.0.novelty(&Finding { name, ..finding.clone() }).is_none()
    }

    /// Whether a campaign's finding of this name is listed, whatever its conditions.
    pub fn lists(&self, name: &str) -> bool {
        self.0.expects_failure(name)
    }
}

/// A vector file, which is then written again.
pub fn vectors(bytes: &[u8]) -> Result<String> {
    let text = files::decode(bytes)?;
    let syntax = Syntax::of_text(&text);
    let read = vector::parse(&text, syntax)?;
    let cases =
        read.cases.iter().filter_map(|(it, _)| Some((it.name.as_str(), it.script.as_ref().ok()?)));
    vector::render(&Device::new(read.profile, read.rulebook), cases, syntax)
}

/// What `explain` takes, which is then answered.
pub fn question(bytes: &[u8]) -> Result<String> {
    let paste = Paste::parse(&files::decode(bytes)?)?;
    let book = paste.hint.map_or(Rulebook::GL_4_6, |hint| hint.0);
    let profile = Profile::default();
    let explanation = Explanation::new(paste, Some(book), &profile);
    explanation.json();
    Ok(explanation.text(true))
}

/// A list of cases, as deqp-runner writes one.
pub fn case_list(bytes: &[u8]) -> Result<()> {
    crate::run::deqp::CaseList::default().add(&files::decode(bytes)?)
}

/// A stored run, which is then compared with itself.
pub fn report(bytes: &[u8]) -> Result<String> {
    use crate::report::compare::{Comparison, StoredRun};
    let read = || StoredRun::parse(&files::decode(bytes)?);
    let comparison = Comparison::of(read()?, read()?)?;
    Ok(comparison.to_string() + &comparison.html())
}

/// A message from the browser's page.
#[cfg(feature = "browser")]
pub fn page_message(bytes: &[u8]) -> Result<Vec<crate::Reply>> {
    crate::browser::read_replies(bytes)
}
