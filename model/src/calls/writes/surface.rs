//! The samples that an object or an attachment stands for.

use alloc::vec::Vec;

use gloracle_spec::{Feature, Format, Usage, gl};

use crate::ObjectKind;
use crate::calls::{images, ordinary};
use crate::contents::{COLOR, Contents, Layout, Region};
use crate::context::State;
use crate::knowledge::{No, Span, Yes};
use crate::state::{Attached, Doubt, Image, Point, Slot, Which, is_ordinary};

/// Some layers of one level of an object's storage.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Surface {
    pub(crate) object: Slot,
    /// The object itself, or the one that it is a view of.
    pub(crate) storage: Slot,
    pub(crate) level: i32,
    pub(crate) first_layer: i32,
    pub(crate) layers: i32,
    pub(crate) size: [i32; 2],
    pub(crate) samples: Span,
    pub(crate) format: u32,
    /// `None` if the model does not follow its values.
    pub(crate) layout: Option<Layout>,
}

impl Surface {
    /// While the outcome of the last storage call is open, it is the image that the call asked for.
    pub(crate) fn of(cx: &State, object: Slot, level: i32) -> Self {
        let (target, record) = (cx.objects.get(object).target, cx.objects.record(object));
        let image = match cx.objects.target(object) {
            Some(target) if level == 0 => images::latest(cx, object, target),
            None if is_ordinary(target) => ordinary::image_at(cx, object, level),
            _ => Image::UNKNOWN,
        };
        let (storage, first_layer) = cx.objects.get(object).view.unwrap_or((object, 0));
        let layered = matches!(
            target,
            gl::TEXTURE_2D_MULTISAMPLE_ARRAY | gl::TEXTURE_2D_ARRAY | gl::TEXTURE_CUBE_MAP
        );
        let sizes =
            [image.width, image.height, if layered { image.depth } else { Span::exactly(1) }]
                .map(Span::known);
        let usage = if target == gl::RENDERBUFFER { Usage::Renderbuffer } else { Usage::Texture };
        let format = image.format.and_then(Format::of).filter(|&format| {
            let seen_whole = gloracle_spec::Component::ALL.iter().all(|&it| {
                format.bits(it) == 0
                    || image.bits[it as usize].is_some_and(|seen| seen >= format.bits(it))
            });
            format.is_stored_as_named(cx.rules.support(format, usage), usage)
                || (seen_whole && format.component_type() == gl::UNSIGNED_NORMALIZED)
        });
        let followed = sizes.iter().all(Option::is_some)
            && image.samples.min >= 0
            && record.doubt != Doubt::Hidden
            && (image.implicit == No || is_ordinary(target))
            && !cx.outside_calls;
        let [width, height, layers] = sizes.map(|it| it.unwrap_or(0));
        Self {
            object,
            storage,
            level,
            first_layer,
            layers,
            size: [width, height],
            samples: image.samples,
            format: image.format.unwrap_or(gl::NONE),
            layout: format.filter(|_| followed).and_then(|it| Layout::of(it.value())),
        }
    }

    /// The image that a call gives by name and target; `None` unless it is known to exist.
    pub(crate) fn named(cx: &State, name: u32, target: u32, level: i32) -> Option<Self> {
        let kind =
            if target == gl::RENDERBUFFER { ObjectKind::Renderbuffer } else { ObjectKind::Texture };
        let slot =
            cx.objects.name(kind, name).slot().filter(|&it| cx.objects.get(it).target == target)?;
        Some(Self::of(cx, slot, level))
    }

    fn attached(cx: &State, attached: &Attached) -> Self {
        let mut whole = Self::of(cx, attached.slot, attached.level);
        // A render-to-texture attachment's samples may be resolved or dropped at any time.
        whole.layout.take_if(|_| attached.implicit_samples != Span::ZERO);
        if attached.layered { whole } else { whole.layer(attached.layer) }
    }

    pub(crate) fn layer(self, layer: i32) -> Self {
        let layout = self.layout.filter(|_| (0..self.layers).contains(&layer));
        Self { first_layer: self.first_layer.saturating_add(layer), layers: 1, layout, ..self }
    }

    /// Whether the two begin with the same image.
    pub(crate) fn aliases(&self, other: &Self) -> bool {
        (self.storage, self.level, self.first_layer)
            == (other.storage, other.level, other.first_layer)
    }

    pub(crate) fn whole(&self) -> Region {
        Region {
            level: self.level,
            x: [0, self.size[0]],
            y: [0, self.size[1]],
            layers: [self.first_layer, self.first_layer.saturating_add(self.layers)],
            samples: u32::MAX,
            channels: COLOR,
            stencil_bits: u8::MAX,
        }
    }

    /// A box of x, y, first layer, width, height and layers.
    pub(crate) fn part(&self, [x, y, layer, width, height, layers]: [i32; 6]) -> Region {
        let [start, end] = [layer, layer.saturating_add(layers)]
            .map(|it| it.clamp(0, self.layers.max(0)).saturating_add(self.first_layer));
        Region { layers: [start, end], ..self.whole().within([x, y, width, height]) }
    }

    /// The samples of a mask, as all of them if it leaves none out.
    pub(crate) fn samples_in(&self, mask: u32) -> u32 {
        let missing = (!mask).trailing_zeros() as i32;
        if missing >= self.samples.max.max(1) { u32::MAX } else { mask }
    }

    pub(crate) fn contents(&self, cx: &State) -> Contents {
        let mut contents = cx.objects.record(self.storage).contents.snapshot();
        contents.zeroed &= cx.rules.has(Feature::ZeroedStorage) == Yes;
        if self.layout.is_some() { contents } else { Contents::UNDEFINED }
    }
}

/// The surfaces of a framebuffer. The default one has none that the model follows.
#[derive(Default)]
pub(crate) struct Attachments {
    pub(crate) all: Vec<(Point, Surface)>,
    /// The area that all of them have.
    pub(crate) size: [i32; 2],
    draw_buffers: [u32; 8],
    read_buffer: u32,
    pub(crate) is_default: bool,
}

impl Attachments {
    /// `None` if something else may be attached or selected.
    pub(crate) fn of(cx: &State, which: Which) -> Option<Self> {
        if cx.framebuffers.name_of(which)? == 0 {
            return Some(Self { is_default: true, ..Self::default() });
        }
        let framebuffer = cx.framebuffers.get(which).filter(|it| !it.others_unknown)?;
        let all: Vec<_> = framebuffer
            .images
            .iter()
            .map(|(&point, it)| (point, Surface::attached(cx, it)))
            .collect();
        Some(Self {
            size: [0, 1].map(|axis| all.iter().map(|it| it.1.size[axis]).min().unwrap_or(0)),
            all,
            draw_buffers: framebuffer.draw_buffers?,
            read_buffer: framebuffer.read_buffer?,
            is_default: false,
        })
    }

    pub(crate) fn at(&self, point: Point) -> Option<Surface> {
        self.all.iter().find(|it| it.0 == point).map(|it| it.1)
    }

    /// Each draw buffer that has an image, with its number.
    pub(crate) fn drawn(&self) -> impl Iterator<Item = (usize, Surface)> {
        (0..)
            .zip(self.draw_buffers)
            .filter_map(|(index, buffer)| Some((index, self.at(Point::of_color(buffer)?)?)))
    }

    /// Whether two draw buffers have one image, which may then get either value (GL 4.6 §17.4.1).
    pub(crate) fn draws_twice(&self) -> bool {
        self.drawn().any(|one| self.drawn().any(|other| one.0 < other.0 && one.1.aliases(&other.1)))
    }

    pub(crate) fn read(&self) -> Option<Surface> {
        self.at(Point::of_color(self.read_buffer)?)
    }
}
