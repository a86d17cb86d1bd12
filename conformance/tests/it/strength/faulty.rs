//! Mistakes that drivers make, on the device `uneven`.

use gloracle::Reply;
use gloracle::model::{Command, Function::*, Names};
use gloracle::spec::{Format, gl::*};

use super::wrapper::{Call, Quirk};

const MS: u32 = TEXTURE_2D_MULTISAMPLE;
const COMPLETE: i32 = FRAMEBUFFER_COMPLETE as i32;

fn status(from: u32, to: u32) -> impl Fn(i32) -> i32 {
    move |it| if it as u32 == from { to as i32 } else { it }
}

fn first<T>(list: &mut [T], change: impl Fn(&mut T)) {
    list.first_mut().map(change);
}

#[rustfmt::skip]
pub const VALIDATION: &[(&str, Quirk)] = &[
    ("refuses the largest renderbuffer width", |d, c| { c.renderbuffer()?.has("width", 20000)?; d.raise(INVALID_VALUE) }),
    ("refuses the largest texture height", |d, c| { c.texture()?.has("height", 16384)?; d.raise(INVALID_VALUE) }),
    ("refuses the most layers", |d, c| { c.texture()?.has("depth", 2048)?; d.raise(INVALID_VALUE) }),
    ("refuses the most samples", |d, c| { c.renderbuffer()?.has("samples", 16)?; d.raise(INVALID_OPERATION) }),
    ("holds renderbuffers to the texture size", |d, c| { c.renderbuffer()?.when("height", |it| it > 16384)?; d.raise(INVALID_VALUE) }),
    ("holds colour textures to the depth limit", |d, c| { c.texture()?.when("samples", |it| it > 6)?; d.raise(INVALID_OPERATION) }),
    ("refuses an empty renderbuffer", |d, c| { c.renderbuffer()?.has("width", 0)?; d.raise(INVALID_VALUE) }),
    ("refuses zero renderbuffer samples", |d, c| { c.renderbuffer()?.has("samples", 0)?; d.raise(INVALID_VALUE) }),
    ("refuses counts that are no power of two", |d, c| { c.storage()?.has("samples", 3)?; d.raise(INVALID_OPERATION) }),
    ("refuses one required format", |d, c| { c.texture()?.has("internalformat", RGB10_A2UI)?; d.raise(INVALID_ENUM) }),
    ("refuses stencil textures", |d, c| { c.texture()?.has("internalformat", STENCIL_INDEX8)?; d.raise(INVALID_ENUM) }),
    ("takes a width one too large", |d, c| d.pass(c.texture()?.has("width", 16385)?.with("width", 16384)?)),
    ("takes a height one too large", |d, c| d.pass(c.renderbuffer()?.has("height", 20001)?.with("height", 20000)?)),
    ("takes one layer too many", |d, c| d.pass(c.texture()?.has("depth", 2049)?.with("depth", 2048)?)),
    ("takes a negative height", |d, c| d.pass(c.renderbuffer()?.map("height", |it| it.max(0))?)),
    ("takes a negative depth", |d, c| d.pass(c.texture()?.map("depth", |it| it.max(0))?)),
    ("takes negative samples", |d, c| d.pass(c.renderbuffer()?.map("samples", |it| it.max(0))?)),
    ("takes zero texture samples", |d, c| d.pass(c.texture()?.has("samples", 0)?.with("samples", 1)?)),
    ("clamps the sample count", |d, c| d.pass(c.renderbuffer()?.map("samples", |it| it.min(16))?)),
    ("ignores the integer limit", |d, c| d.pass(c.texture()?.format(Format::is_integer)?.when("samples", |it| it <= 8)?.map("samples", |it| it.min(4))?)),
    ("ignores the depth limit", |d, c| d.pass(c.texture()?.format(Format::has_depth)?.when("samples", |it| it <= 8)?.map("samples", |it| it.min(6))?)),
    ("keeps the width in 16 bits", |d, c| d.pass(c.storage()?.when("width", |it| it > 0)?.map("width", |it| it & 0xffff)?)),
    ("keeps the samples in 8 bits", |d, c| d.pass(c.storage()?.when("samples", |it| it > 0)?.map("samples", |it| it & 0xff)?)),
    ("takes compressed formats", |d, c| d.pass(c.storage()?.format(Format::is_compressed)?.with("internalformat", RGBA8)?)),
    ("takes unsized formats for immutable storage", |d, c| d.pass(c.is(TexStorage2DMultisample)?.has("internalformat", RGBA)?.with("internalformat", RGBA8)?)),
    ("takes any renderbuffer target", |d, c| d.pass(c.renderbuffer()?.with("target", RENDERBUFFER)?)),
    ("takes the array target in the 2D call", |d, c| d.pass(c.is(TexImage2DMultisample)?.has("target", TEXTURE_2D_MULTISAMPLE_ARRAY)?.with("target", MS)?)),
    ("has the pages' code for too many samples", |d, c| d.recode(c.renderbuffer()?.when("samples", |it| it > 16)?, INVALID_OPERATION, INVALID_VALUE)),
    ("has the wrong code for a format", |d, c| d.recode(c.texture()?, INVALID_ENUM, INVALID_OPERATION)),
    ("has the wrong code for a size in one entry point", |d, c| d.recode(c.is(NamedRenderbufferStorage)?, INVALID_VALUE, INVALID_OPERATION)),
    ("ignores storage with nothing bound", |d, c| d.recode(c.is(RenderbufferStorage)?, INVALID_OPERATION, NO_ERROR)),
    ("ignores respecifying an immutable texture", |d, c| { c.is(TexImage2DMultisample)?.has("target", MS)?; (d.ask(Command::GetTexParameteriv { target: MS, pname: TEXTURE_IMMUTABLE_FORMAT }) == 1).then_some(Reply::None) }),
    ("takes sampler state", |d, c| d.recode(c.is(TexParameteri)?.asks(TEXTURE_MIN_FILTER)?, INVALID_ENUM, NO_ERROR)),
    ("binds a texture to a second target", |d, c| d.recode(c.is(BindTexture)?, INVALID_OPERATION, NO_ERROR)),
    ("raises an error for a large proxy", |d, c| { c.proxy()?.when("width", |it| it > 16384)?; d.raise(INVALID_VALUE) }),
    ("attaches level 1", |d, c| d.pass(c.is(FramebufferTexture2D)?.with("level", 0)?)),
    ("reads multisampled pixels", |d, c| d.recode(c.is(ReadPixels)?, INVALID_OPERATION, NO_ERROR)),
    ("scales while it resolves", |d, c| d.pass(c.is(BlitFramebuffer)?.has("dst_x1", 5)?.has("dst_x0", 0)?.with("dst_x1", 4)?)),
];

#[rustfmt::skip]
pub const STATE: &[(&str, Quirk)] = &[
    ("swaps width and height", |d, c| d.pass(c.is(TexStorage3DMultisample)?.with("width", c.get("height")? as u32)?.with("height", c.get("width")? as u32)?)),
    ("always fixes locations", |d, c| d.pass(c.texture()?.with("fixedsamplelocations", 1)?)),
    ("fixes locations only for 1", |d, c| d.pass(c.texture()?.map("fixedsamplelocations", |it| i32::from(it == 1))?)),
    ("rounds samples down", |d, c| d.pass(c.storage()?.has("samples", 5)?.with("samples", 4)?)),
    ("rounds samples up too far", |d, c| d.pass(c.renderbuffer()?.has("samples", 2)?.with("samples", 16)?.format(|it| !it.is_integer())?)),
    ("makes zero samples one", |d, c| d.pass(c.renderbuffer()?.has("samples", 0)?.with("samples", 1)?)),
    ("drops the sRGB of a format", |d, c| d.pass(c.storage()?.has("internalformat", SRGB8_ALPHA8)?.with("internalformat", RGBA8)?)),
    ("frees the image before validating", |d, c| d.and(c.renderbuffer()?, false, c.with("width", 0)?.with("height", 0)?.with("samples", 0)?.with("internalformat", RGBA8)?)),
    ("stores the samples of a failed call", |d, c| d.and(c.is(TexImage2DMultisample)?.texture()?, false, c.with("samples", 2)?)),
    ("lets a proxy reach the texture", |d, c| d.and(c.is(TexImage2DMultisample)?.proxy()?, true, c.with("target", MS)?)),
    ("lets a texture reach the proxy", |d, c| d.and(c.is(TexImage2DMultisample)?.has("target", MS)?, true, c.with("target", PROXY_TEXTURE_2D_MULTISAMPLE)?)),
    ("keeps the old proxy when one does not fit", |_, c| c.proxy()?.when("height", |it| it > 16384).map(|_| Reply::None)),
    ("skips a call of the same size", |d, c| {
        let size = (c.is(RenderbufferStorageMultisample)?.get("width"), c.get("height"));
        let last = d.memory.pop().map(|it| (it.get("width"), it.get("height")));
        d.memory.push(c);
        (last == Some(size)).then_some(Reply::None)
    }),
    ("binds the renderbuffer that it names", |d, c| d.and(c.is(NamedRenderbufferStorageMultisample)?, true, Call(Command::BindRenderbuffer { target: RENDERBUFFER, renderbuffer: c.get("renderbuffer")? as u32 }))),
    ("has one texture unit", |d, c| d.pass(c.is(ActiveTexture)?.has("texture", TEXTURE1)?.with("texture", TEXTURE0)?)),
    ("never deletes a renderbuffer", |_, c| c.is(DeleteRenderbuffers).filter(|it| matches!(it.0, Command::DeleteRenderbuffers { renderbuffers } if renderbuffers.count() > 0)).map(|_| Reply::None)),
    ("deletes only the first of several names", |d, c| match c.0 {
        Command::DeleteTextures { textures } if textures.count() > 1 => d.pass(Call(Command::DeleteTextures { textures: Names::one(textures.as_slice()[0]) })),
        _ => None,
    }),
    ("binds both framebuffers for reading", |d, c| d.pass(c.is(BindFramebuffer)?.has("target", READ_FRAMEBUFFER)?.with("target", FRAMEBUFFER)?)),
];

#[rustfmt::skip]
pub const QUERIES: &[(&str, Quirk)] = &[
    ("reports one layer", |d, c| d.answer(c.asks(TEXTURE_DEPTH)?, |it| it.min(1))),
    ("reports a base format", |d, c| d.answer(c.asks(RENDERBUFFER_INTERNAL_FORMAT)?, status(RGBA8, RGBA))),
    ("reports no stencil bits", |d, c| d.answer(c.asks(RENDERBUFFER_STENCIL_SIZE)?, |_| 0)),
    ("reports alpha bits that the format lacks", |d, c| d.answer(c.asks(TEXTURE_ALPHA_SIZE)?, |it| it.max(8))),
    ("reports nothing as immutable", |d, c| d.answer(c.asks(TEXTURE_IMMUTABLE_FORMAT)?, |_| 0)),
    ("reports the other target's binding", |d, c| d.pass(c.asks(TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY)?.with("pname", TEXTURE_BINDING_2D_MULTISAMPLE)?)),
    ("reports a larger size than it takes", |d, c| d.answer(c.asks(MAX_RENDERBUFFER_SIZE)?, |it| it + 1)),
    ("reports more samples than its lists have", |d, c| d.answer(c.asks(MAX_DEPTH_TEXTURE_SAMPLES)?, |_| 8)),
    ("lists counts in ascending order", |d, c| d.list(c.is(GetInternalformativ)?.asks(SAMPLES)?, |it| it.reverse())),
    ("counts one entry too many", |d, c| d.list(c.asks(NUM_SAMPLE_COUNTS)?, |it| first(it, |count| *count += 1))),
    ("writes past the buffer", |d, c| d.pass(c.is(GetInternalformativ)?.asks(SAMPLES)?.when("count", |it| it >= 0)?.map("count", |it| it.max(32))?)),
    ("calls a generated name a texture", |d, c| d.answer(c.is(IsTexture)?.when("texture", |it| it > 0)?, |_| 1)),
    ("misses mixed sample counts", |d, c| d.answer(c.is(CheckFramebufferStatus)?, status(FRAMEBUFFER_INCOMPLETE_MULTISAMPLE, FRAMEBUFFER_COMPLETE))),
    ("misses a bad attachment", |d, c| d.answer(c.is(CheckFramebufferStatus)?, status(FRAMEBUFFER_INCOMPLETE_ATTACHMENT, FRAMEBUFFER_COMPLETE))),
    ("supports no framebuffer of 8 samples", |d, c| { c.is(CheckFramebufferStatus)?; let eight = d.bound(SAMPLES) == 8; d.answer(c, |it| if eight && it == COMPLETE { FRAMEBUFFER_UNSUPPORTED as i32 } else { it }) }),
    ("reports no sample buffer", |d, c| d.answer(c.asks(SAMPLE_BUFFERS)?, |_| 0)),
];

#[rustfmt::skip]
pub const ERROR_FLAGS: &[(&str, Quirk)] = &[
    ("keeps the last error", |d, c| { let (reply, error) = d.truth(c.storage()?); if error != 0 { d.flags.clear(); } d.raise(error); Some(reply) }),
    ("clears the flag on success", |d, c| { let (reply, error) = d.truth(c.storage()?); if error == 0 { d.flags.clear(); } d.raise(error); Some(reply) }),
    ("never clears the flag", |d, c| c.is(GetError).and(d.flags.front().map(|&it| Reply::of_enum(it)))),
    ("clears the flag in a query", |d, c| { c.is(GetRenderbufferParameteriv)?; d.flags.clear(); None }),
    ("raises each error twice", |d, c| { let (reply, error) = d.truth(c.texture()?); if error != 0 && d.flags.is_empty() { d.flags.extend([error; 2]); } Some(reply) }),
    ("raises an error and allocates anyway", |d, c| d.recode(c.storage()?.has("internalformat", DEPTH24_STENCIL8)?, NO_ERROR, INVALID_OPERATION)),
];

#[rustfmt::skip]
pub const POSITIONS_AND_CONTENTS: &[(&str, Quirk)] = &[
    ("measures positions from the centre", |d, c| d.pass(c.is(GetMultisamplefv)?).map(|it| if let Reply::Position(at) = it { Reply::Position(at.map(|x| x - 0.5)) } else { it })),
    ("has positions for each framebuffer", |d, c| { c.is(GetMultisamplefv)?; let scale = 1.0 / (1 + d.bound(DRAW_FRAMEBUFFER_BINDING)) as f32; d.pass(c).map(|it| if let Reply::Position(at) = it { Reply::Position(at.map(|x| x * scale)) } else { it }) }),
    ("takes a sample index one too large", |d, c| d.pass(c.is(GetMultisamplefv)?.map("index", |it| if it > 0 { it - 1 } else { it })?)),
    ("fetches sample 0 for all", |d, c| d.pass(c.is(FetchSample)?.with("sample", 0)?)),
    ("fetches layer 0 for all", |d, c| d.pass(c.is(FetchSample)?.with("layer", 0)?)),
    ("swaps x and y in a fetch", |d, c| d.pass(c.is(FetchSample)?.with("x", c.get("y")? as u32)?.with("y", c.get("x")? as u32)?)),
    ("ignores the sample mask", |d, c| d.pass(c.is(WriteSamples)?.with("mask", u32::MAX)?)),
    ("keeps four bits of the sample mask", |d, c| d.pass(c.is(WriteSamples)?.map("mask", |it| it & 15)?)),
    ("loses the contents in a failed call", |d, c| {
        let (_, error) = d.truth(c.is(TexImage2DMultisample)?.has("target", MS)?);
        match d.memory.last() {
            Some(&last) if error != 0 => drop(d.truth(last)),
            _ => d.memory.extend((error == 0).then_some(c)),
        }
        d.raise(error)
    }),
    ("compiles texture() on a multisample sampler", |d, c| d.pass(c.is(CompileSampler)?.with("filtered", 0)?)),
];

pub const ALL: [&[(&str, Quirk)]; 5] =
    [VALIDATION, STATE, QUERIES, ERROR_FLAGS, POSITIONS_AND_CONTENTS];
