//! Holds a profile against its rulebook's minimums.

use gloracle_model::{Command, Finding, Reply};
use gloracle_spec::{Rulebook, gl};

use super::{Profile, list_query};

impl Profile {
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
