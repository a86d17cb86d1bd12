//! Random devices: a rulebook, extensions, limits, and a way of making free choices.

use gloracle_spec::{Extension, Limit::*, Rulebook};

use super::dice::Dice;
use crate::{Choices, ModelDriver, Profile};

impl ModelDriver {
    /// A random conforming driver. Any bytes will do; [`ModelDriver::profile`] tells its rulebook.
    ///
    /// With the features of those names, `Arbitrary` of `arbitrary`, `proptest` and `quickcheck`
    /// makes the same.
    pub fn from_bytes(choices: &[u8]) -> Self {
        let dice = &mut Dice::Bytes(choices);
        let rulebook = dice.pick(&Rulebook::all().collect::<Vec<_>>());
        let extensions = Extension::all().filter(|it| it.extends(rulebook) && dice.one_in(3));
        let mut profile = Profile { extensions: extensions.collect(), ..Profile::default() };
        let sizes = [MaxTextureSize, MaxRenderbufferSize, MaxArrayTextureLayers];
        let samples =
            [MaxSamples, MaxColorTextureSamples, MaxDepthTextureSamples, MaxIntegerSamples];
        for (limits, extras) in [(&sizes[..], [0, 1, 1000, 16384]), (&samples[..], [0, 2, 4, 12])] {
            for &limit in limits {
                let least = limit.minimum(profile.dialect(rulebook)).unwrap_or(1);
                profile.limits.insert(limit, least + dice.pick(&extras));
            }
        }
        let seeded = Choices::Seeded(dice.below(256) as u64);
        Self::new(profile, rulebook)
            .with_choices(dice.pick(&[Choices::Lowest, Choices::Highest, seeded, seeded]))
            .with_error_flags(dice.pick(&[1, 1, 2, 8]))
    }
}
