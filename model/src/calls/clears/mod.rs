//! Clearing and invalidating.

mod framebuffer;
mod texture;

use super::family::Family;
use super::images::Extent;
use crate::Command::{self, *};
use crate::checks::Checks;
use crate::context::State;

pub(super) struct Clears;

impl Family for Clears {
    #[rustfmt::skip]
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        match *command {
            Clear { mask } => framebuffer::clear_checks(cx, mask),
            ClearBufferfv { buffer, drawbuffer, .. }
            | ClearBufferiv { buffer, drawbuffer, .. }
            | ClearBufferuiv { buffer, drawbuffer, .. }
            | ClearBufferfi { buffer, drawbuffer, .. } => {
                framebuffer::clear_buffer_checks(cx, command.function(), buffer, drawbuffer)
            }
            InvalidateFramebuffer { target, attachments } => {
                framebuffer::invalidate_checks(cx, target, &attachments, [0, 0])
            }
            InvalidateSubFramebuffer { target, width, height, attachments, .. } => {
                framebuffer::invalidate_checks(cx, target, &attachments, [width, height])
            }
            ClearTexImage { texture, level, format, pixel_type, .. } => {
                texture::clear_checks(cx, texture, level, None, format, pixel_type)
            }
            ClearTexSubImage { texture, level, xoffset, yoffset, zoffset, width, height, depth, format, pixel_type, .. } => {
                let extent = Extent { offset: [xoffset, yoffset, zoffset], size: [width, height, depth] };
                texture::clear_checks(cx, texture, level, Some(extent), format, pixel_type)
            }
            InvalidateTexImage { texture, level } => texture::invalidate_checks(cx, texture, level, None),
            InvalidateTexSubImage { texture, level, xoffset, yoffset, zoffset, width, height, depth } => {
                let extent = Extent { offset: [xoffset, yoffset, zoffset], size: [width, height, depth] };
                texture::invalidate_checks(cx, texture, level, Some(extent))
            }
            _ => Checks::new(),
        }
    }

    fn apply(&self, cx: &mut State, command: &Command, sure: bool, _: &crate::Reply) {
        super::writes::clear(cx, command, sure);
    }
}
