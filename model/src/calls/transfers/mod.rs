//! The calls that take pixels out of a framebuffer: blits, reads and copies to a texture.

mod blit;
mod copy;
mod end;
mod read;

pub(super) use blit::Blits;
pub(super) use copy::TextureCopies;
pub(super) use read::Reads;

/// Whether the rectangle is far from where its corners would overflow, on which the text is silent.
fn is_modest(rectangle: &[i32; 4]) -> bool {
    rectangle.iter().all(|corner| corner.unsigned_abs() < 1 << 24)
}
