//! Mistakes that leave wrong samples, on the device `uneven`. Their kinds follow the fixes in Mesa's
//! release notes, and the bugs of ANGLE and browsers that WebGL's suite has regression tests for.

use gloracle::Reply;
use gloracle::model::{Command, Float, Function, Function::*, Names};
use gloracle::spec::gl::*;

use super::wrapper::{Call, Quirk, Wrapper};

const ALL_COLORS: Command = Command::ColorMask { red: 1, green: 1, blue: 1, alpha: 1 };

impl Wrapper {
    fn on(&mut self, cap: u32) -> Option<()> {
        (self.ask(Command::IsEnabled { cap }) == 1).then_some(())
    }

    /// Makes the call between two others.
    fn between(&mut self, before: Command, call: Call, after: Command) -> Option<Reply> {
        self.truth(Call(before));
        let reply = self.pass(call);
        self.truth(Call(after));
        reply
    }

    /// Makes the call as if the switch, which is on, were off.
    fn ignoring(&mut self, cap: u32, call: Call) -> Option<Reply> {
        self.on(cap)?;
        self.between(Command::Disable { cap }, call, Command::Enable { cap })
    }

    /// Makes the call as if the switch, which is off, were on.
    fn forcing(&mut self, cap: u32, call: Call) -> Option<Reply> {
        self.on(cap).xor(Some(()))?;
        self.between(Command::Enable { cap }, call, Command::Disable { cap })
    }

    /// The call does nothing while the switch is on, which should not apply to it.
    fn stopped_by(&mut self, cap: u32) -> Option<Reply> {
        self.on(cap).map(|()| Reply::None)
    }

    /// Remembers the last call of a function, and gives it for any other call.
    fn last(&mut self, call: Call, function: Function) -> Option<Call> {
        if call.is(function).is_some() {
            self.memory = vec![call];
            return None;
        }
        self.memory.last().copied()
    }

    /// Makes a call that `applies` picks as if a mask were as `neutral` sets it.
    fn unmasked(
        &mut self,
        call: Call,
        applies: fn(Call) -> Option<Call>,
        neutral: Command,
    ) -> Option<Reply> {
        let set = self.last(call, neutral.function())?;
        self.between(neutral, applies(call)?, set.0)
    }

    fn read_samples(&mut self) -> i32 {
        let [draw, read] =
            [DRAW_FRAMEBUFFER_BINDING, READ_FRAMEBUFFER_BINDING].map(|it| self.bound(it) as u32);
        self.truth(Call(Command::BindFramebuffer { target: DRAW_FRAMEBUFFER, framebuffer: read }));
        let samples = self.bound(SAMPLES);
        self.truth(Call(Command::BindFramebuffer { target: DRAW_FRAMEBUFFER, framebuffer: draw }));
        samples
    }

    /// The call, if it is a blit from and to framebuffers that are multisampled or not as given.
    fn blit(&mut self, call: Call, from: bool, to: bool) -> Option<Call> {
        call.is(BlitFramebuffer)
            .filter(|_| (self.read_samples() > 0, self.bound(SAMPLES) > 0) == (from, to))
    }

    /// Makes a read, and changes its words, which come in planes of one sample of one layer.
    fn misread(&mut self, call: Call, change: impl Fn(&mut [u32], usize)) -> Option<Reply> {
        let planes = call.is(ReadSamples)?.when("samples", |it| it > 1)?.get("samples")?
            * call.get("layers")?;
        let mut reply = self.pass(call);
        if let Some(Reply::Samples(words)) = &mut reply {
            let plane = words.len() / planes as usize;
            change(words, plane);
        }
        reply
    }

    /// Reads of the format keep only these bits of each word.
    fn truncating(&mut self, call: Call, format: u32, bits: u32) -> Option<Reply> {
        self.misread(call.has("format", format)?, |words, _| {
            words.iter_mut().for_each(|it| *it &= bits)
        })
    }
}

impl Call {
    fn clear(self) -> Option<Self> {
        self.is(Clear)
    }

    fn clear_buffer(self) -> Option<Self> {
        self.0.function().name().starts_with("glClearBuffer").then_some(self)
    }

    fn draw(self) -> Option<Self> {
        self.is(DrawPattern)
    }

    fn any_blit(self) -> Option<Self> {
        self.is(BlitFramebuffer)
    }

    fn copy(self) -> Option<Self> {
        self.is(CopyImageSubData)
    }

    fn unflipped(self, low: &str, high: &str) -> Option<Self> {
        let (first, second) = (self.get(low)?, self.get(high)?);
        self.map(low, |_| first.min(second))?.map(high, |_| first.max(second))
    }
}

fn sample_0_twice(words: &mut [u32], plane: usize) {
    words.copy_within(..plane, plane);
}

#[rustfmt::skip]
pub const DRAWS: &[(&str, Quirk)] = &[
    ("a draw ignores the scissor", |d, c| d.ignoring(SCISSOR_TEST, c.draw()?)),
    ("a draw ignores the sample mask", |d, c| d.ignoring(SAMPLE_MASK, c.draw()?)),
    ("a draw ignores sample coverage", |d, c| d.ignoring(SAMPLE_COVERAGE, c.draw()?)),
    ("a draw ignores alpha-to-coverage", |d, c| d.ignoring(SAMPLE_ALPHA_TO_COVERAGE, c.draw()?)),
    ("a draw ignores alpha-to-one", |d, c| d.ignoring(SAMPLE_ALPHA_TO_ONE, c.draw()?)),
    ("a draw does not encode sRGB", |d, c| d.ignoring(FRAMEBUFFER_SRGB, c.draw()?)),
    ("a draw always encodes sRGB", |d, c| d.forcing(FRAMEBUFFER_SRGB, c.draw()?)),
    ("a draw ignores the stencil test", |d, c| d.ignoring(STENCIL_TEST, c.draw()?)),
    ("a draw that writes depth skips the depth test", |d, c| d.ignoring(DEPTH_TEST, c.draw()?.when("depth", |it| it < 0)?)),
    ("the sample mask applies while it is disabled", |d, c| d.forcing(SAMPLE_MASK, c.draw()?)),
    ("coverage applies while it is disabled", |d, c| d.forcing(SAMPLE_COVERAGE, c.draw()?)),
    ("the sample mask applies with multisampling off", |d, c| d.forcing(MULTISAMPLE, c.draw()?)),
    ("sample coverage hides the sample mask", |d, c| { c.draw()?; d.on(SAMPLE_COVERAGE)?; d.ignoring(SAMPLE_MASK, c) }),
    ("alpha-to-coverage is lost when the shader writes a mask", |d, c| d.ignoring(SAMPLE_ALPHA_TO_COVERAGE, c.draw()?.when("mask", |it| it != -1)?)),
    ("the sample mask is shifted by one", |d, c| d.pass(c.is(SampleMaski)?.when("mask", |it| it != -1)?.map("mask", |it| it << 1)?)),
    ("the second change of the sample mask is missed", |d, c| { c.is(SampleMaski)?; d.on(SAMPLE_MASK)?; d.memory.push(c); (d.memory.len() == 2).then_some(Reply::None) }),
    ("coverage is never inverted", |d, c| { let set = d.last(c, SampleCoverage)?; d.between(set.with("invert", 0)?.0, c.draw()?, set.0) }),
    ("gl_SampleMask is ignored", |d, c| d.pass(c.draw()?.with("mask", u32::MAX)?)),
    ("gl_SampleID is always zero", |d, c| d.pass(c.draw()?.has("shading", SAMPLES)?.with("shading", NONE)?)),
    ("sample shading shades once for a pixel", |d, c| d.pass(c.draw()?.has("shading", SAMPLE_SHADING)?.with("shading", NONE)?)),
    ("discard is ignored", |d, c| d.pass(c.draw()?.with("discards", 0)?)),
    ("gl_Layer is ignored", |d, c| d.pass(c.draw()?.map("layer", |it| it.min(0))?)),
    ("an edge inside a pixel covers all of it", |d, c| d.pass(c.draw()?.map("left", |it| it & !15)?)),
    ("a draw stops at the edge of a tile", |d, c| d.pass(c.draw()?.when("left", |it| it < 1000)?.map("right", |it| it.min(1024))?)),
    ("the second draw buffer has no colour mask", |d, c| d.pass(c.is(ColorMaski)?.has("buf", 1)?.with("red", 1)?)),
    ("sample positions are reported in another order", |d, c| d.pass(c.is(GetMultisamplefv)?.when("index", |it| (0..2).contains(&it))?.map("index", |it| it ^ 1)?)),
    ("a failed condition stops nothing", |d, c| d.pass(c.is(BeginCondition)?.with("passes", 1)?)),
];

#[rustfmt::skip]
pub const CLEARS: &[(&str, Quirk)] = &[
    ("glClear ignores the scissor", |d, c| d.ignoring(SCISSOR_TEST, c.clear()?)),
    ("glClearBuffer ignores the scissor", |d, c| d.ignoring(SCISSOR_TEST, c.clear_buffer()?)),
    ("a clear does not encode sRGB", |d, c| d.ignoring(FRAMEBUFFER_SRGB, c.clear()?)),
    ("a clear ignores rasterizer discard", |d, c| d.ignoring(RASTERIZER_DISCARD, c.clear_buffer()?)),
    ("the sample mask applies to a clear", |d, c| { c.clear()?; d.stopped_by(SAMPLE_MASK) }),
    ("coverage applies to a clear", |d, c| { c.clear_buffer()?; d.stopped_by(SAMPLE_COVERAGE) }),
    ("the depth test applies to a clear", |d, c| { c.clear()?; d.stopped_by(DEPTH_TEST) }),
    ("a clear ignores the colour mask", |d, c| d.unmasked(c, Call::clear, ALL_COLORS)),
    ("a clear ignores the depth mask", |d, c| d.unmasked(c, Call::clear_buffer, Command::DepthMask { flag: 1 })),
    ("a clear ignores the stencil mask", |d, c| d.unmasked(c, Call::clear, Command::StencilMask { mask: 0xFF })),
    ("clearing depth clears stencil too", |d, c| d.pass(c.clear()?.has("mask", DEPTH_BUFFER_BIT)?.with("mask", DEPTH_BUFFER_BIT | STENCIL_BUFFER_BIT)?)),
    ("glClearBuffer clears the first draw buffer", |d, c| d.pass(c.clear_buffer()?.has("drawbuffer", 1)?.with("drawbuffer", 0)?)),
    ("a clear leaves the sample mask off", |d, c| d.and(c.clear()?, true, Call(Command::Disable { cap: SAMPLE_MASK }))),
    ("a texture clear starts at layer 0", |d, c| d.pass(c.is(ClearTexSubImage)?.when("zoffset", |it| (1..3).contains(&it))?.with("zoffset", 0)?)),
    ("a texture clear does one layer", |d, c| d.pass(c.is(ClearTexSubImage)?.when("depth", |it| it > 1)?.with("depth", 1)?)),
    ("the scissor applies to a texture clear", |d, c| { c.is(ClearTexImage).or(c.is(ClearTexSubImage))?; d.stopped_by(SCISSOR_TEST) }),
    ("invalidating a box spoils whole rows", |d, c| d.pass(c.is(InvalidateSubFramebuffer)?.when("width", |it| it > 0)?.with("x", 0)?.with("width", 99)?)),
    ("invalidating depth spoils stencil", |d, c| {
        let Command::InvalidateFramebuffer { target, attachments } = c.0 else { return None };
        (attachments.as_slice() == [DEPTH_ATTACHMENT]).then_some(())?;
        d.and(c, true, Call(Command::InvalidateFramebuffer { target, attachments: Names::one(STENCIL_ATTACHMENT) }))
    }),
];

#[rustfmt::skip]
pub const TRANSFERS: &[(&str, Quirk)] = &[
    ("a resolve ignores the scissor", |d, c| { d.blit(c, true, false)?; d.ignoring(SCISSOR_TEST, c) }),
    ("a blit of samples ignores the scissor", |d, c| { d.blit(c, true, true)?; d.ignoring(SCISSOR_TEST, c) }),
    ("a blit does not convert sRGB", |d, c| d.ignoring(FRAMEBUFFER_SRGB, c.any_blit()?)),
    ("the colour mask applies to a blit", |d, c| { d.last(c, ColorMask)?.has("red", 0)?; c.any_blit().map(|_| Reply::None) }),
    ("the sample mask applies to replication", |d, c| { d.blit(c, false, true)?; d.stopped_by(SAMPLE_MASK) }),
    ("rasterizer discard applies to a blit", |d, c| { c.any_blit()?; d.stopped_by(RASTERIZER_DISCARD) }),
    ("the stencil test applies to a blit", |d, c| { c.any_blit()?; d.stopped_by(STENCIL_TEST) }),
    ("a resolve ignores conditional rendering", |d, c| {
        let begun = d.last(c, BeginCondition)?;
        d.blit(c, true, false).filter(|_| d.truth(Call(Command::EndConditionalRender)).1 == 0)?;
        d.and(c, true, begun)
    }),
    ("a resolve does not flip upside down", |d, c| { d.blit(c, true, false)?; d.pass(c.unflipped("src_y0", "src_y1")?.unflipped("dst_y0", "dst_y1")?) }),
    ("a blit of samples does not mirror", |d, c| { d.blit(c, true, true)?; d.pass(c.unflipped("src_x0", "src_x1")?.unflipped("dst_x0", "dst_x1")?) }),
    ("a resolve ignores the source's offset", |d, c| { let x = d.blit(c, true, false)?.when("src_x0", |it| (1..3).contains(&it))?.get("src_x0")?; d.pass(c.with("src_x0", 0)?.map("src_x1", |it| it.wrapping_sub(x))?) }),
    ("a blit leaves stencil out", |d, c| d.pass(c.any_blit()?.map("mask", |it| it & !(STENCIL_BUFFER_BIT as i32))?)),
    ("a blit of depth takes stencil along", |d, c| d.pass(c.any_blit()?.has("mask", DEPTH_BUFFER_BIT)?.with("mask", DEPTH_BUFFER_BIT | STENCIL_BUFFER_BIT)?)),
    ("a blit reads the first colour attachment", |d, c| d.pass(c.is(ReadBuffer)?.has("src", COLOR_ATTACHMENT1)?.with("src", COLOR_ATTACHMENT0)?)),
    ("a resolve drops the contents of its source", |d, c| {
        d.blit(c, true, false)?;
        d.and(c, true, Call(Command::InvalidateFramebuffer { target: READ_FRAMEBUFFER, attachments: Names::one(COLOR_ATTACHMENT0) }))
    }),
    ("a blit leaves the scissor off", |d, c| d.and(c.any_blit()?, true, Call(Command::Disable { cap: SCISSOR_TEST }))),
    ("a blit resets sample coverage", |d, c| d.and(c.any_blit()?, true, Call(Command::SampleCoverage { value: Float::new(1.0), invert: 0 }))),
    ("a resolve reaches the first face of a cube map", |d, c| d.pass(c.is(FramebufferTexture2D)?.when("textarget", |it| (1..6).contains(&it.wrapping_sub(TEXTURE_CUBE_MAP_POSITIVE_X as i32)))?.with("textarget", TEXTURE_CUBE_MAP_POSITIVE_X)?)),
    ("an attached layer is taken for layer 0", |d, c| d.pass(c.is(FramebufferTextureLayer)?.has("layer", 2)?.with("layer", 0)?)),
    ("a copy ignores the source's layer", |d, c| d.pass(c.copy()?.has("src_z", 1)?.with("src_z", 0)?)),
    ("a copy ignores the destination's offset", |d, c| d.pass(c.copy()?.when("dst_y", |it| (1..3).contains(&it))?.with("dst_y", 0)?)),
    ("a copy does one layer", |d, c| d.pass(c.copy()?.has("depth", 2)?.with("depth", 1)?)),
    ("the scissor applies to a copy", |d, c| { c.copy()?; d.stopped_by(SCISSOR_TEST) }),
    ("a view ignores its first layer", |d, c| d.pass(c.is(TextureView)?.has("minlayer", 1)?.with("minlayer", 0)?)),
];

#[rustfmt::skip]
pub const SHADERS: &[(&str, Quirk)] = &[
    ("an image store goes to sample 0", |d, c| d.pass(c.is(StoreSamples)?.with("mask", 1)?)),
    ("an image unit ignores its layer", |d, c| d.pass(c.is(StoreSamples)?.map("layer", |it| it.min(0))?)),
    ("an atomic addition only stores", |d, c| d.pass(c.is(StoreSamples)?.with("way", SHADER_IMAGE_STORE)?)),
    ("a vertex shader fetches sample 0", |d, c| d.misread(c.has("stage", VERTEX_SHADER)?, sample_0_twice)),
    ("a tessellation shader fetches sample 0", |d, c| d.misread(c.has("stage", TESS_EVALUATION_SHADER)?, sample_0_twice)),
    ("an image load in a compute shader reads sample 0", |d, c| d.misread(c.has("stage", COMPUTE_SHADER)?.has("way", SHADER_IMAGE_LOAD)?, sample_0_twice)),
    ("the samples of stencil are in another order", |d, c| d.misread(c.has("format", STENCIL_INDEX8)?, |it, plane| it[..2 * plane].rotate_left(plane))),
    ("the last sample of the last layer is lost", |d, c| d.misread(c.when("layers", |it| it > 1)?, |it, plane| it.rchunks_mut(plane).take(1).for_each(|it| it.fill(0)))),
    ("integers lose their top bit", |d, c| d.truncating(c, R32UI, u32::MAX >> 1)),
    ("signed integers are not extended", |d, c| d.truncating(c, RG16I, 0xFFFF)),
    ("32-bit floats are kept as halves", |d, c| d.truncating(c, RGBA32F, !0x1FFF)),
    ("24-bit depth is kept in 16", |d, c| d.truncating(c, DEPTH_COMPONENT24, !0xFF)),
    ("a format with no alpha reads zero for it", |d, c| d.misread(c.has("format", RGB565)?, |it, _| it.iter_mut().skip(3).step_by(4).for_each(|it| *it = 0))),
    ("a swizzle is ignored", |d, c| d.pass(c.is(TexParameteri)?.asks(TEXTURE_SWIZZLE_G)?.has("param", RED)?.with("param", GREEN)?)),
    ("textureSize gives the samples for the layers", |d, c| {
        let Reply::Samples(size) = d.pass(c.is(MeasureTexture)?)? else { return Some(Reply::None) };
        Some(Reply::Samples(vec![size[0], size[1], size[3], size[3]]))
    }),
];
