//! Pictures of what a read should have given, what it gave, and where the two differ.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use gloracle_model::{Packing, Range, Samples};

type Color = [u8; 3];

const OPEN: Color = [0x99, 0x99, 0x99];
const RIGHT: Color = [0xE6, 0xF4, 0xEA];
const WRONG: Color = [0xCF, 0x22, 0x2E];
const GRID: Color = [0xFF, 0xFF, 0xFF];
/// About how wide or high a picture is shown, in CSS pixels.
const SHOWN_SIZE: usize = 240;

/// One layer, as three figures in HTML. Each pixel is a cell with its samples in reading order.
pub(super) fn figures(samples: &Samples, words: &[u32], layer: i32) -> String {
    let [width, height, count, _] = samples.size().map(|it| it as usize);
    let columns = (1..).find(|it| it * it >= count).unwrap_or(1);
    let rows = count.div_ceil(columns);
    // A small picture has room for a line between the cells.
    let dot = (SHOWN_SIZE / (width * columns).max(height * rows)).max(1);
    let gap = usize::from(dot >= 4);
    let cell = [columns, rows].map(|it| it * dot + gap);
    let size = [width * cell[0] + gap, height * cell[1] + gap];
    let mut pictures = [(); 3].map(|()| vec![GRID; size[0] * size[1]]);

    let (packing, mut replies) = (samples.packing(), words.chunks(samples.packing().words()));
    samples.for_each(|[x, y, own_layer, number], allowed| {
        let seen = packing.unpack(replies.next().unwrap_or_default());
        if own_layer != layer {
            return;
        }
        let middle = allowed[0]
            .channels
            .map(|it| if it == Range::ANY { 0.0 } else { (it.least + it.most) / 2.0 });
        let colors = match allowed.iter().find(|it| it.contains(&seen)) {
            Some(texel) if texel.channels == [Range::ANY; 4] => [OPEN, color(packing, seen), OPEN],
            Some(_) => [color(packing, seen), color(packing, seen), RIGHT],
            None => [color(packing, middle), color(packing, seen), WRONG],
        };
        // GL's first row is the bottom one.
        let left = x as usize * cell[0] + gap + number as usize % columns * dot;
        let top = (height - 1 - y as usize) * cell[1] + gap + number as usize / columns * dot;
        for (picture, color) in pictures.iter_mut().zip(colors) {
            (top..top + dot).for_each(|row| picture[row * size[0] + left..][..dot].fill(color));
        }
    });
    let figure = |(title, picture): (&str, &Vec<Color>)| {
        let data = BASE64_STANDARD.encode(png(picture, size).unwrap_or_default());
        format!(
            "<figure><img alt=\"{title}\" src=\"data:image/png;base64,{data}\"><figcaption>{title}</figcaption></figure>"
        )
    };
    let figures: String =
        ["expected", "observed", "difference"].into_iter().zip(&pictures).map(figure).collect();
    let cells = if count > 1 {
        format!("Each cell is a pixel with its {count} samples. ")
    } else {
        String::new()
    };
    format!(
        "<div class=\"pictures\">{figures}</div>\n<small>Layer {layer}, {width} × {height}. {cells}Red is wrong, and grey may hold anything.</small>\n"
    )
}

/// A value that is no fraction shows as a byte of its bits, so that different ones look different.
fn color(packing: Packing, values: [f64; 4]) -> Color {
    let byte = |value: f64| match packing {
        Packing::Floats(_) if (0.0..=1.0).contains(&value) => (value * 255.0).round() as u8,
        _ => packing.pack(value).to_le_bytes().into_iter().fold(0, |all, it| all ^ it),
    };
    let is_grey = values[1..3] == [0.0; 2];
    [0, 1, 2].map(|channel| byte(values[if is_grey { 0 } else { channel }]))
}

fn png(pixels: &[Color], [width, height]: [usize; 2]) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels.as_flattened())?;
    writer.finish()?;
    Ok(bytes)
}
