//! `glTextureView`. Of a view that is not multisampled, only whose storage it shows is followed.

use gloracle_spec::{Codes, Format, Usage, gl, rules::*};

use super::classes::are_compatible;
use crate::calls::images::Level;
use crate::calls::{objects, targets};
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, Span, Truth, Yes};
use crate::outside::forget;
use crate::state::{Image, Name, Parameters, Slot, Target};
use crate::{Command, ObjectKind::Texture, Outside};

pub(super) struct View {
    name: u32,
    target: u32,
    original: u32,
    format: u32,
    first_level: u32,
    levels: u32,
    first_layer: i32,
    layers: i32,
}

impl View {
    pub(super) fn of(command: &Command) -> Option<Self> {
        let &[name, target, original, format, first_level, levels, first_layer, layers] =
            &*command.words()
        else {
            return None;
        };
        let [first_layer, layers] =
            [first_layer, layers].map(|it| it.try_into().unwrap_or(i32::MAX));
        Some(Self { name, target, original, format, first_level, levels, first_layer, layers })
    }

    pub(super) fn checks(&self, cx: &State) -> Checks {
        let fresh = match cx.objects.name(Texture, self.name) {
            Name::Unsure => Maybe,
            name => (self.name == 0 || name == Name::Reserved).into(),
        };
        let original = cx.objects.name(Texture, self.original);
        let one_layer = self.target != gl::TEXTURE_2D_MULTISAMPLE || self.layers == 1;
        let checks = Checks::new()
            .require(VIEW_NAME_NOT_ZERO, self.name != 0)
            .require(VIEW_NAME_FRESH, fresh)
            .require(VIEW_ORIGINAL_EXISTS, original.is_object())
            .require(VIEW_ONE_LAYER, one_layer)
            .require(VIEW_NOT_EMPTY, self.levels != 0 && self.layers != 0)
            .unless(targets::is_bindable(cx, self.target) == Yes, Codes::INVALID_ENUM);
        let (multisampled, either) =
            (Target::of_texture(self.target), Codes::INVALID_VALUE | Codes::INVALID_OPERATION);
        match original {
            Name::Object(slot) if cx.objects.target(slot).is_some() => {
                self.original_checks(cx, slot, checks.require(VIEW_TARGET, multisampled.is_some()))
            }
            Name::Object(_) => {
                checks.require(VIEW_TARGET, multisampled.is_none()).unless(false, either)
            }
            // If such a name is read as "the name of a texture", that texture is not immutable.
            Name::Reserved => checks.require(VIEW_ORIGINAL_IMMUTABLE, Maybe),
            _ => checks.unless(original == Name::Unused, either),
        }
    }

    fn original_checks(&self, cx: &State, original: Slot, checks: Checks) -> Checks {
        let Level { image, layers, settled, .. } = Level::of(cx, original, 0);
        let starts = layers.admits(self.first_layer.saturating_add(1)).and(self.first_level == 0);
        let checks = checks
            .require(VIEW_ORIGINAL_IMMUTABLE, image.immutable)
            .require(VIEW_START, starts)
            .unless(settled, Codes::INVALID_OPERATION | Codes::INVALID_VALUE);
        let compatible = are_compatible(cx, [image.format, Some(self.format)]);
        checks
            .require(VIEW_FORMAT, compatible)
            .require(VIEW_FORMAT_SAMPLES, self.has_samples(cx, &image).or(compatible != Yes))
    }

    /// Whether a texture in the view's format can have the samples of `original`.
    fn has_samples(&self, cx: &State, original: &Image) -> Truth {
        let most = Target::of_texture(self.target)
            .zip(Format::of(self.format))
            .map(|(target, format)| cx.limits.accepted_samples(&cx.rules, target, format));
        let enough = most.map_or(Yes, |most| most.admits_all(original.samples));
        let renderable = cx.rules.renderable(self.format, Usage::Texture);
        enough.and(renderable).or(original.format == Some(self.format))
    }

    pub(super) fn create(&self, cx: &mut State, sure: bool) {
        let is_free = self.name != 0 && cx.objects.name(Texture, self.name).slot().is_none();
        let original = cx.objects.name(Texture, self.original).slot();
        let Some(original) =
            original.filter(|_| sure && is_free && self.target != gl::RENDERBUFFER)
        else {
            // Any later write may be through a view that is not known.
            cx.outside_calls |= is_free && original.is_some() && !sure;
            return forget(cx, Outside::Object(Texture, self.name));
        };
        let (root, first) = cx.objects.get(original).view.unwrap_or((original, 0));
        let slot = objects::create(cx, Texture, self.target, self.name, false);
        cx.objects.retain(root);
        cx.objects.get_mut(slot).view = Some((root, first.saturating_add(self.first_layer)));
        cx.objects.record_mut(slot).parameters = Parameters::initial();
        if let (Some(target), Some(_)) = (cx.objects.target(slot), cx.objects.target(original)) {
            let image = self.image(target, &Level::of(cx, original, 0));
            cx.objects.record_mut(slot).set_candidates(image.into_iter().collect());
        }
    }

    /// `None` for an empty view, of which nothing is said.
    fn image(&self, target: Target, original: &Level) -> Option<Image> {
        let layers = self.layers.min(original.layers.known()?.saturating_sub(self.first_layer));
        let depth =
            if target == Target::Array { Span::exactly(layers) } else { Span { min: 0, max: 1 } };
        let (format, bits) = (Some(self.format), [None; 6]);
        (layers > 0 && self.levels > 0).then_some(Image { depth, format, bits, ..original.image })
    }
}
