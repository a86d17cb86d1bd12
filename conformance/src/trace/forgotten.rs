//! The calls outside the model that made it forget something.

use std::collections::BTreeMap;

use gloracle_model::{ObjectKind, Outside};

use crate::error::excerpt;

#[derive(Clone, Debug)]
pub(super) struct Loss {
    pub(super) function: String,
    pub(super) position: u64,
    pub(super) count: u64,
    last: u64,
    pub(super) what: Vec<&'static str>,
}

/// By function. The checker limits how many of those there are.
#[derive(Clone, Debug, Default)]
pub(super) struct Forgotten(BTreeMap<String, Loss>);

impl Forgotten {
    pub(super) fn add(&mut self, function: &str, position: u64, changed: Outside) {
        let Some(what) = describe(changed) else { return };
        if !self.0.contains_key(function) {
            let loss =
                Loss { function: excerpt(function), position, count: 0, last: 0, what: Vec::new() };
            self.0.insert(function.into(), loss);
        }
        let Some(loss) = self.0.get_mut(function) else { return };
        loss.count += u64::from(std::mem::replace(&mut loss.last, position) != position);
        if !loss.what.contains(&what) {
            loss.what.push(what);
        }
    }

    /// In the order of the trace.
    pub(super) fn losses(&self) -> Vec<&Loss> {
        let mut losses: Vec<_> = self.0.values().collect();
        losses.sort_by_key(|loss| loss.position);
        losses
    }
}

fn describe(changed: Outside) -> Option<&'static str> {
    Some(match changed {
        // These matter to nothing that a trace of GL calls can show.
        Outside::Nothing | Outside::PixelTransfer | Outside::TestsAndMasks => return None,
        Outside::TextureBindings => "the texture bindings",
        Outside::Object(ObjectKind::Texture, _) | Outside::BoundTextures => "a texture's image",
        Outside::Object(ObjectKind::Renderbuffer, _) | Outside::BoundRenderbuffer => {
            "a renderbuffer's image"
        }
        Outside::Object(..) | Outside::BoundAttachments => "a framebuffer's attachments",
        Outside::TextureImages => "the images of all textures",
        Outside::FramebufferSettings => "the settings of framebuffers",
        Outside::SamplePositions => "the sample positions",
        Outside::Pipeline => "the scissor and what is enabled",
        Outside::Everything => "all objects and bindings",
        _ => "some state",
    })
}
