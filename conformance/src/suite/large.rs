//! `large.*`: images within the device's limits whose byte counts do not fit in 31 or 32 bits.
//!
//! A driver may make such an image or give `GL_OUT_OF_MEMORY`. Nothing is drawn to it, which
//! would take seconds.

use gloracle_spec::{Format, Limit, Rulebook, Support, gl};

use super::builder::Builder;
use super::{Built, Skip, Suite};
use crate::script::{Request, SITES, Site};

/// Widest first, as a device with few samples needs a wide format to get there.
const FORMATS: [u32; 3] = [gl::RGBA32F, gl::RGBA16F, gl::RGBA8];
/// Bounds a row of all layers, which is how far a size is from its boundary.
const WIDEST: i32 = 16384;
const LAYERS: i32 = 4;

#[derive(Clone, Copy)]
enum Size {
    /// The most rows that stay below 2 to this power.
    Below(u32),
    /// The fewest rows that exceed it.
    Above(u32),
}

pub(super) fn add(suite: &mut Suite<'_>) {
    let is_plain = |site: &Site| !site.proxy && !site.is_named() && site.takes("samples");
    for site in SITES.into_iter().filter(is_plain) {
        // Software drivers accept the least size and take seconds to clear it, so few sites try it,
        // and only under a raised budget.
        let least =
            matches!(site.name, "renderbuffer" | "tex_storage_3d").then_some(Size::Below(31));
        for size in least.into_iter().chain([Size::Above(31), Size::Below(32), Size::Above(32)]) {
            let (side, power) = match size {
                Size::Below(power) => ("below", power),
                Size::Above(power) => ("above", power),
            };
            suite.case(format_args!("large.{}.{side}_2_pow_{power}", site.name), |b| {
                // WebGL clears all storage, and may answer by losing the context.
                if b.dialect().rulebook() == Rulebook::WEBGL_2 {
                    return Err(Skip::Unsupported);
                }
                if !matches!(size, Size::Below(31)) {
                    b.allow_large_images();
                }
                let image = b.used_object(site)?;
                let call = sized(b, image.request, size)?;
                b.try_out(&image, &call, &[]);
                Ok(())
            });
        }
    }
}

/// The request in the first format that reaches the size within the limits.
fn sized(b: &Builder<'_>, request: Request, size: Size) -> Built<Request> {
    let site = request.site;
    let longest = b.too_large(site)? - 1;
    let width = longest.clamp(1, WIDEST);
    let layers = if site.takes("depth") { b.limit(Limit::MaxArrayTextureLayers)? } else { 1 };
    let in_format = |name| {
        let format =
            Format::of(name).filter(|&it| b.support(site.target, it) == Support::Required)?;
        // The most samples, so that the driver cannot round them up past the budget.
        let samples = b.max_samples(site.target, name).ok().filter(|&most| most > 0)?;
        let row = u64::from(format.bytes_per_sample()) * samples as u64 * width as u64;
        let depths = (0..12).map(|doublings| (LAYERS << doublings).min(layers).max(1));
        depths.into_iter().find_map(|depth| {
            let row = row.saturating_mul(depth as u64);
            let rows = match size {
                Size::Below(power) => ((1 << power) - 1) / row,
                Size::Above(power) => (1 << power) / row + 1,
            };
            let height = i32::try_from(rows).ok().filter(|rows| (1..=longest).contains(rows))?;
            Some(Request { format: name, samples, width, height, depth, ..request })
        })
    };
    FORMATS.into_iter().find_map(in_format).ok_or(Skip::Unsupported)
}
