//! Holds a profile against its rulebook's minimums.

use gloracle_model::{Command, Finding, Reply};
use gloracle_spec::{Rulebook, gl};

use super::{Profile, list_query};

impl Profile {
    /// For a device of unknown version: the rulebook that has most of its limits and is kindest to
    /// them, so that what it finds is wrong in any version.
    pub(crate) fn kindest_rulebook(&self) -> Rulebook {
        let lacks =
            |book| self.limits.keys().filter(|it| it.minimum(self.dialect(book)).is_none()).count();
        let candidates = [Rulebook::GL_4_6].into_iter().chain(Rulebook::all().skip(1));
        candidates
            .min_by_key(|&book| (lacks(book), self.audit(book).len()))
            .unwrap_or(Rulebook::GL_4_6)
    }

    /// The limits and sample lists that the rulebook does not allow.
    pub(crate) fn audit(&self, rulebook: Rulebook) -> Vec<Finding> {
        let limits = (self.limits.iter()).map(|(limit, &value)| {
            (Command::GetIntegerv { pname: limit.pname() }, Reply::Int(value))
        });
        let lists = self.sample_counts.iter().map(|(&(target, format), counts)| {
            (
                list_query(target, format, gl::SAMPLES, counts.len() as i32 + 1),
                Reply::Ints(counts.clone()),
            )
        });
        let mut context = self.bare_context(rulebook);
        limits
            .chain(lists)
            .flat_map(|(query, reply)| context.step(&query, &reply).findings)
            .collect()
    }
}
