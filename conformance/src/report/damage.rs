//! What a finding about an image's contents says of the wrong samples.

use gloracle_model::{Answer, Command, Damage, Kind, Reply, Samples, Severity, Texel, allowed};

use super::Finding;
use crate::script::Device;

/// The rule, the operation, what was read, and the state that was set. A driver that mishandles
/// views does so in every operation and format, so those get one name for each rule.
pub(super) fn name(found: &gloracle_model::Finding, damage: &Damage) -> String {
    let mut parts = vec![match damage.with_view && damage.conditions.is_empty() {
        true => format!("{}.view", found.rule.id().to_ascii_lowercase()),
        false => stem(found, damage),
    }];
    parts.extend(damage.conditions.iter().map(|it| it.name().to_owned()));
    parts.extend((found.severity == Severity::Warning).then(|| "warning".into()));
    parts.join(".")
}

/// The part of the name that does not depend on the state.
fn stem(found: &gloracle_model::Finding, damage: &Damage) -> String {
    let operation = match found.call {
        // With no write under suspicion, the way of reading is.
        Command::ReadSamples { way, stage, .. } if found.storage.is_none() => {
            let by = if way == gloracle_spec::gl::READ_PIXELS { &[way][..] } else { &[way, stage] };
            by.iter()
                .map(|&it| Kind::Enum.spell(it).replace("GL_", "").replace("SHADER_", ""))
                .collect::<Vec<_>>()
                .join("_")
        }
        _ => damage.operation.into(),
    };
    format!("{}.{operation}.{}", found.rule.id(), damage.aspect).to_ascii_lowercase()
}

/// How many samples are wrong, and where.
pub(crate) fn extent(damage: &Damage) -> String {
    match damage.wrong {
        0 => damage.shape.clone(),
        wrong => format!("{wrong} of {} samples: {}", damage.read, damage.shape),
    }
}

/// A sample that a read gave a wrong value for.
pub(crate) struct WrongSample {
    /// Its x, y, layer and number.
    pub(crate) at: [i32; 4],
    /// Where its words start in the reply.
    pub(crate) word: usize,
    pub(crate) allowed: Vec<Texel>,
}

impl Finding {
    pub(crate) fn damage(&self) -> Option<&Damage> {
        self.source.as_ref()?.damage.as_deref()
    }

    /// For a finding about samples, its name without the state.
    pub(crate) fn stem(&self) -> Option<String> {
        Some(stem(self.source.as_ref()?, self.damage()?))
    }

    /// What the read that shows the finding was allowed to give, and what it gave.
    pub(crate) fn samples(&self, device: &Device) -> Option<(Samples, &[u32])> {
        let (script, recording) = self.damage().and(self.evidence.as_deref())?;
        let (before, [(read, Reply::Samples(words)), ..]) =
            recording.calls.split_at_checked(self.observed_at as usize - 1)?
        else {
            return None;
        };
        let mut context = device.start(script);
        before.iter().for_each(|(command, reply)| drop(context.step(command, reply)));
        match allowed(&context, read).answer {
            Answer::Samples(samples) if samples.words() == words.len() => Some((*samples, words)),
            _ => None,
        }
    }
}

/// At most `most` of the wrong samples, the first among them.
pub(crate) fn wrong_samples(samples: &Samples, words: &[u32], most: usize) -> Vec<WrongSample> {
    let (packing, mut word, mut wrong) = (samples.packing(), 0, Vec::new());
    samples.for_each(|at, allowed| {
        let seen = packing.unpack(&words[word..word + packing.words()]);
        if wrong.len() < most && !allowed.iter().any(|it| it.contains(&seen)) {
            wrong.push(WrongSample { at, word, allowed: allowed.into() });
        }
        word += packing.words();
    });
    wrong
}
