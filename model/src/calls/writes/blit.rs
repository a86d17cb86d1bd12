//! What a blit leaves in the draw framebuffer (GL 4.6 §18.3.1).

use alloc::sync::Arc;
use alloc::vec::Vec;

use gloracle_spec::{Feature, gl, rules::*};

use super::{Attachments, Surface, Writer, may_clamp, pass_on_blame};
use crate::Command;
use crate::contents::{Axis, COLOR, DEPTH, Region, STENCIL, Sampling, Source, Transfer};
use crate::context::State;
use crate::knowledge::{Maybe, No, Yes};
use crate::state::{Point, Which};

pub(crate) fn blit(
    cx: &mut State,
    command: &Command,
    [read, draw]: [Which; 2],
    rectangles @ [source, destination]: [[i32; 4]; 2],
    mask: u32,
    sure: bool,
) {
    let mut writer = Writer::new(command, CONTENTS_BLITTED, "blit", sure).scissored(cx);
    // Before GL 4.4 a blit is not listed among what conditional rendering discards.
    writer.made = cx.pipeline.renders.or(Maybe.and(cx.rules.has(Feature::SettledTransfers) != Yes));
    writer.known &= cx.rules.has(Feature::UnmaskedBlits) == Yes || cx.pipeline.masks_nothing();
    let Some(to) = writer.begin(cx, draw) else { return };
    let from = Attachments::of(cx, read).filter(|it| !it.is_default);

    let colors = to
        .drawn()
        .map(|(_, it)| (gl::COLOR_BUFFER_BIT, COLOR, from.as_ref().map(Attachments::read), it));
    let others = [
        (gl::DEPTH_BUFFER_BIT, DEPTH, Point::Depth),
        (gl::STENCIL_BUFFER_BIT, STENCIL, Point::Stencil),
    ];
    let others = others.into_iter().filter_map(|(bit, channel, point)| {
        Some((bit, channel, from.as_ref().map(|it| it.at(point)), to.at(point)?))
    });
    // A buffer that the read framebuffer is known to lack is left out.
    let pairs = colors.chain(others).filter(|it| mask & it.0 != 0 && !matches!(it.2, Some(None)));
    let size = from.as_ref().map_or([0; 2], |it| it.size);
    let planned: Vec<_> = pairs
        .map(|(_, channels, from, to)| {
            let (from, to) =
                (from.flatten().map(|it| Surface { size, ..it.layer(0) }), to.layer(0));
            (channels, from, to, from.and_then(|from| transfer(cx, &from, &to, rectangles)))
        })
        .collect();
    // An overlap in one buffer leaves the result undefined in all of them.
    let overlaps = |from: Surface, to: &Surface| {
        from.aliases(to) && !to.whole().within(area(source)).within(area(destination)).is_empty()
    };
    writer.known &= !planned.iter().any(|it| it.1.is_some_and(|from| overlaps(from, &it.2)));
    for (channels, from, to, transfer) in planned {
        let region = Region { channels, ..to.whole().within(area(destination)) };
        (writer.rule, writer.operation) = match transfer.as_ref().map(|it| (it.sampling, it.axes)) {
            Some((Sampling::Resolve { .. }, axes)) if axes.iter().any(Axis::is_scaled) => {
                (CONTENTS_RESOLVED, "scaled_resolve")
            }
            Some((Sampling::Resolve { .. }, _)) => (CONTENTS_RESOLVED, "resolve"),
            Some((Sampling::Replicate, _)) => (CONTENTS_BLITTED, "replicate"),
            _ => (CONTENTS_BLITTED, "blit"),
        };
        writer.write(
            cx,
            &to,
            region,
            transfer.map_or(Source::UNDEFINED, |it| Source::Image(Arc::new(it))),
        );
        if let Some(from) = from.filter(|it| source == destination && it.format == to.format) {
            pass_on_blame(cx, &from, &to, channels);
        }
    }
}

/// The x, y, width and height of the part that an image can have.
fn area(corners: [i32; 4]) -> [i32; 4] {
    let [x0, y0, x1, y1] = corners.map(|it| it.max(0));
    [x0.min(x1), y0.min(y1), (x1 - x0).abs(), (y1 - y0).abs()]
}

/// `None` where the result is undefined.
fn transfer(
    cx: &State,
    from: &Surface,
    to: &Surface,
    [source, destination]: [[i32; 4]; 2],
) -> Option<Transfer> {
    let (layout, to_layout) = (from.layout?, to.layout?);
    let modest = [source, destination].as_flattened().iter().all(|it| it.unsigned_abs() < 1 << 24);
    if !modest
        || from.size.contains(&0)
        || may_clamp(cx, to)
        || (layout.color && layout.class() != to_layout.class())
        || (!layout.color && layout != to_layout)
    {
        return None;
    }
    let settled = cx.rules.has(Feature::SettledTransfers);
    let sampling = match (from.samples.is_positive(), to.samples.is_positive()) {
        (Yes, No) => Sampling::Resolve { samples: from.samples, selects: settled == Yes },
        (No, Yes) => Sampling::Replicate,
        (read, draw) if read == draw && read != Maybe => Sampling::Each,
        _ => return None,
    };
    Some(Transfer {
        from: from.contents(cx),
        layout,
        level: from.level,
        layer_offset: from.first_layer.saturating_sub(to.first_layer),
        axes: [0, 1].map(|it| Axis {
            source: [source[it], source[it + 2]],
            destination: [destination[it], destination[it + 2]],
            size: from.size[it],
        }),
        sampling,
        srgb: if settled == Yes { cx.pipeline.is_on(gl::FRAMEBUFFER_SRGB) } else { Maybe },
        before: (cx.rules.has(Feature::ZeroedStorage) == Yes).then(|| to.contents(cx)),
    })
}
