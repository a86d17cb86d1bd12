//! What `glCopyImageSubData` leaves in its destination (GL 4.6 §18.3.2).

use alloc::sync::Arc;

use gloracle_spec::rules::*;

use super::{Surface, Writer, pass_on_blame};
use crate::Command;
use crate::contents::{Axis, Sampling, Source, Transfer};
use crate::context::State;
use crate::knowledge::No;

pub(crate) fn copy(cx: &mut State, command: &Command, sure: bool) {
    let (Command::CopyImageSubData { width, height, depth, .. }, false) =
        (*command, cx.outside_calls)
    else {
        return;
    };
    let words = command.words();
    let [from, to] = [0, 6]
        .map(|first| Surface::named(cx, words[first], words[first + 1], words[first + 2] as i32));
    let [source, destination] = [3, 9].map(|first| {
        let [x, y, z] = [0, 1, 2].map(|axis| words[first + axis] as i32);
        [x, y, z, width, height, depth]
    });
    let Some(to) = to else { return cx.objects.forget_contents() };
    let region = to.part(destination);
    let transfer = from.and_then(|from| {
        let read = from.part(source);
        let meets = |a: [i32; 2], b: [i32; 2]| a[0] < b[1] && b[0] < a[1];
        let overlaps = (from.storage, from.level) == (to.storage, to.level)
            && meets(read.x, region.x)
            && meets(read.y, region.y)
            && meets(read.layers, region.layers);
        (!overlaps).then_some(Transfer {
            from: from.contents(cx),
            layout: from.layout?,
            level: from.level,
            layer_offset: read.layers[0].saturating_sub(region.layers[0]),
            axes: [0, 1].map(|it| Axis::shifted(source[it], destination[it], from.size[it])),
            sampling: Sampling::Bits,
            srgb: No,
            before: None,
        })
    });
    let writer = Writer::new(command, CONTENTS_COPIED, "copy", sure);
    writer.write(
        cx,
        &to,
        region,
        transfer.map_or(Source::UNDEFINED, |it| Source::Image(Arc::new(it))),
    );
    if let Some(from) = from.filter(|it| source == destination && it.format == to.format) {
        pass_on_blame(cx, &from, &to, to.layout.map_or(0, |it| it.present()));
    }
}
