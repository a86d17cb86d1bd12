//! The probes on a real driver: shaders, the sample mask and a scratch framebuffer.
//!
//! A probe must raise no error and leave no name or binding changed, so it checks before it acts,
//! and deletes its framebuffers and renderbuffers again.

use std::collections::HashMap;
use std::ffi::c_void;
use std::num::NonZeroU32;

use gloracle_model::{Command, Reply};
use gloracle_spec::{Api, Dialect, Feature, gl};
use glow::{
    HasContext, NativeFramebuffer, NativeProgram, NativeRenderbuffer, NativeTexture, PixelPackData,
};

use crate::driver::shaders;

type SampleMask = unsafe extern "system" fn(u32, u32);
type LevelQuery = unsafe extern "system" fn(u32, i32, u32, *mut i32);

pub(super) struct Probes {
    dialect: Dialect,
    sample_mask: Option<SampleMask>,
    level_query: Option<LevelQuery>,
    /// By fragment shader; `None` for one that does not build.
    programs: HashMap<String, Option<NativeProgram>>,
}

impl Probes {
    pub(super) fn new(address: impl Fn(&str) -> *const c_void, dialect: Dialect) -> Self {
        // SAFETY: these are the functions' signatures, and null becomes `None`.
        unsafe {
            Self {
                sample_mask: std::mem::transmute::<*const c_void, Option<SampleMask>>(address(
                    "glSampleMaski",
                )),
                level_query: std::mem::transmute::<*const c_void, Option<LevelQuery>>(address(
                    "glGetTexLevelParameteriv",
                )),
                programs: HashMap::new(),
                dialect,
            }
        }
    }

    pub(super) fn forget_context(&mut self) {
        self.programs.clear();
    }

    /// # Safety
    ///
    /// The context of `glow` must be current.
    pub(super) unsafe fn run(&mut self, glow: &glow::Context, command: &Command) -> Reply {
        let (Some(sample_mask), Some(level_query)) = (self.sample_mask, self.level_query) else {
            return Reply::Unavailable;
        };
        let mut probe = Probe {
            glow,
            dialect: self.dialect,
            sample_mask,
            level_query,
            programs: &mut self.programs,
        };
        match *command {
            Command::CompileSampler { target, filtered } => {
                let source = shaders::fetch(target, gl::FLOAT, filtered != 0, probe.is_es());
                Reply::Int(probe.program(source).is_some().into())
            }
            Command::WriteSamples { target, channel, x, y, layer, mask, value } => {
                let done = probe
                    .with_scratch(|probe| probe.write(target, channel, [x, y, layer], mask, value));
                Reply::Int(done.is_some().into())
            }
            Command::FetchSample { target, channel, x, y, layer, sample } => probe
                .with_scratch(|probe| probe.fetch(target, channel, [x, y, layer, sample]))
                .map_or(Reply::None, Reply::Int),
            Command::ResolvePixel { x, y } => {
                probe.with_scratch(|probe| probe.resolve(x, y)).map_or(Reply::None, Reply::Int)
            }
            _ => Reply::Unavailable,
        }
    }
}

/// Exists only while its context is current, which is all that the GL calls below need.
struct Probe<'a> {
    glow: &'a glow::Context,
    dialect: Dialect,
    sample_mask: SampleMask,
    level_query: LevelQuery,
    programs: &'a mut HashMap<String, Option<NativeProgram>>,
}

impl Probe<'_> {
    fn is_es(&self) -> bool {
        self.dialect.rulebook().api() == Api::Es
    }

    fn integer(&self, pname: u32) -> i32 {
        // SAFETY: see `Probe`.
        unsafe { self.glow.get_parameter_i32(pname) }
    }

    fn name(&self, binding: u32) -> Option<NonZeroU32> {
        NonZeroU32::new(self.integer(binding) as u32)
    }

    fn bound(&self, target: u32) -> Option<NonZeroU32> {
        let has_arrays = self.dialect.offers(Feature::MultisampleArrays);
        match target {
            gl::RENDERBUFFER => self.name(gl::RENDERBUFFER_BINDING),
            gl::TEXTURE_2D_MULTISAMPLE => self.name(gl::TEXTURE_BINDING_2D_MULTISAMPLE),
            gl::TEXTURE_2D_MULTISAMPLE_ARRAY if has_arrays => {
                self.name(gl::TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY)
            }
            _ => None,
        }
    }

    /// Runs `work` with a new framebuffer bound for drawing and reading.
    fn with_scratch<T>(&mut self, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let glow = self.glow;
        let draw = self.name(gl::DRAW_FRAMEBUFFER_BINDING).map(NativeFramebuffer);
        let read = self.name(gl::READ_FRAMEBUFFER_BINDING).map(NativeFramebuffer);
        // SAFETY: see `Probe`.
        unsafe {
            let scratch = glow.create_framebuffer().ok()?;
            glow.bind_framebuffer(gl::FRAMEBUFFER, Some(scratch));
            let result = work(self);
            glow.delete_framebuffer(scratch);
            glow.bind_framebuffer(gl::DRAW_FRAMEBUFFER, draw);
            glow.bind_framebuffer(gl::READ_FRAMEBUFFER, read);
            result
        }
    }

    /// Runs `work` with a new single-sampled image at color attachment 0.
    fn with_canvas<T>(
        &mut self,
        format: u32,
        [width, height]: [i32; 2],
        work: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let glow = self.glow;
        let bound = self.bound(gl::RENDERBUFFER).map(NativeRenderbuffer);
        // SAFETY: see `Probe`.
        unsafe {
            let canvas = glow.create_renderbuffer().ok()?;
            glow.bind_renderbuffer(gl::RENDERBUFFER, Some(canvas));
            glow.renderbuffer_storage(gl::RENDERBUFFER, format, width, height);
            glow.framebuffer_renderbuffer(
                gl::FRAMEBUFFER,
                gl::COLOR_ATTACHMENT0,
                gl::RENDERBUFFER,
                Some(canvas),
            );
            glow.bind_renderbuffer(gl::RENDERBUFFER, bound);
            let result = self.complete().and_then(|()| work(self));
            glow.delete_renderbuffer(canvas);
            result
        }
    }

    fn complete(&self) -> Option<()> {
        // SAFETY: see `Probe`.
        (unsafe { self.glow.check_framebuffer_status(gl::FRAMEBUFFER) } == gl::FRAMEBUFFER_COMPLETE)
            .then_some(())
    }

    fn program(&mut self, fragment: String) -> Option<NativeProgram> {
        let (glow, header) = (self.glow, shaders::header(self.dialect.rulebook()));
        // SAFETY: see `Probe`.
        let build = |fragment: &String| unsafe {
            let program = glow.create_program().ok()?;
            for (stage, body) in
                [(gl::VERTEX_SHADER, shaders::VERTEX), (gl::FRAGMENT_SHADER, fragment)]
            {
                let shader = glow.create_shader(stage).ok()?;
                glow.shader_source(shader, &format!("{header}{body}"));
                glow.compile_shader(shader);
                glow.get_shader_compile_status(shader).then_some(())?;
                glow.attach_shader(program, shader);
            }
            glow.link_program(program);
            glow.get_program_link_status(program).then_some(program)
        };
        *self.programs.entry(fragment).or_insert_with_key(build)
    }

    fn draw_pixel(&mut self, fragment: String, [x, y]: [i32; 2], at: [i32; 4]) -> Option<()> {
        let (glow, program) = (self.glow, self.program(fragment)?);
        let unit = self.integer(gl::ACTIVE_TEXTURE) - gl::TEXTURE0 as i32;
        // SAFETY: see `Probe`; the vertex shader reads no attribute.
        unsafe {
            let vertices = glow.create_vertex_array().ok()?;
            glow.bind_vertex_array(Some(vertices));
            glow.use_program(Some(program));
            glow.uniform_4_i32_slice(glow.get_uniform_location(program, "at").as_ref(), &at);
            glow.uniform_1_i32(glow.get_uniform_location(program, "image").as_ref(), unit);
            glow.disable(gl::DITHER);
            glow.viewport(x, y, 1, 1);
            glow.draw_arrays(gl::TRIANGLES, 0, 3);
            glow.use_program(None);
            glow.delete_vertex_array(vertices);
        }
        Some(())
    }

    fn write(
        &mut self,
        target: u32,
        channel: u32,
        [x, y, layer]: [i32; 3],
        mask: u32,
        value: i32,
    ) -> Option<()> {
        let (glow, name) = (self.glow, self.bound(target)?);
        let depth = channel == gl::DEPTH_COMPONENT;
        let point = if depth { gl::DEPTH_ATTACHMENT } else { gl::COLOR_ATTACHMENT0 };
        (0..self.integer(gl::MAX_ARRAY_TEXTURE_LAYERS)).contains(&layer).then_some(())?;
        // SAFETY: see `Probe`.
        unsafe {
            match target {
                gl::RENDERBUFFER => glow.framebuffer_renderbuffer(
                    gl::FRAMEBUFFER,
                    point,
                    target,
                    Some(NativeRenderbuffer(name)),
                ),
                gl::TEXTURE_2D_MULTISAMPLE => glow.framebuffer_texture_2d(
                    gl::FRAMEBUFFER,
                    point,
                    target,
                    Some(NativeTexture(name)),
                    0,
                ),
                _ => glow.framebuffer_texture_layer(
                    gl::FRAMEBUFFER,
                    point,
                    Some(NativeTexture(name)),
                    0,
                    layer,
                ),
            }
            if depth {
                glow.draw_buffers(&[gl::NONE]);
                glow.read_buffer(gl::NONE);
            }
            self.complete()?;
            let kind = glow.get_framebuffer_attachment_parameter_i32(
                gl::FRAMEBUFFER,
                point,
                gl::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE,
            );
            (depth || channel_of(kind) == Some(channel)).then_some(())?;
            glow.enable(gl::SAMPLE_MASK);
            (self.sample_mask)(0, mask);
            glow.enable(gl::DEPTH_TEST);
            glow.depth_func(gl::ALWAYS);
            let drawn = self.draw_pixel(shaders::write(channel), [x, y], [value; 4]);
            glow.disable(gl::DEPTH_TEST);
            glow.disable(gl::SAMPLE_MASK);
            drawn
        }
    }

    fn fetch(&mut self, target: u32, channel: u32, at: [i32; 4]) -> Option<i32> {
        self.bound(target).filter(|_| target != gl::RENDERBUFFER)?;
        let (pname, wanted) = if channel == gl::DEPTH_COMPONENT {
            (gl::TEXTURE_DEPTH_TYPE, gl::FLOAT)
        } else {
            (gl::TEXTURE_RED_TYPE, channel)
        };
        let mut kind = 0;
        // SAFETY: see `Probe`; the query writes one integer.
        unsafe { (self.level_query)(target, 0, pname, &raw mut kind) };
        (channel_of(kind) == Some(wanted)).then_some(())?;
        let source = shaders::fetch(target, channel, false, self.is_es());
        self.with_canvas(gl::RGBA32I, [1, 1], |probe| {
            probe.draw_pixel(source, [0, 0], at)?;
            probe
                .read_pixel([0, 0], gl::RGBA_INTEGER, gl::INT)
                .first_chunk()
                .map(|&bytes| i32::from_ne_bytes(bytes))
        })
    }

    fn resolve(&mut self, x: i32, y: i32) -> Option<i32> {
        let (glow, image) = (self.glow, NativeRenderbuffer(self.bound(gl::RENDERBUFFER)?));
        // SAFETY: see `Probe`.
        unsafe {
            let state = |pname| glow.get_renderbuffer_parameter_i32(gl::RENDERBUFFER, pname);
            let inside = (0..state(gl::RENDERBUFFER_WIDTH)).contains(&x)
                && (0..state(gl::RENDERBUFFER_HEIGHT)).contains(&y);
            (inside && state(gl::RENDERBUFFER_INTERNAL_FORMAT) as u32 == gl::RGBA8).then_some(())?;
            self.with_canvas(gl::RGBA8, [x + 1, y + 1], |probe| {
                let canvas = probe.name(gl::DRAW_FRAMEBUFFER_BINDING).map(NativeFramebuffer);
                probe.with_scratch(|probe| {
                    glow.framebuffer_renderbuffer(
                        gl::FRAMEBUFFER,
                        gl::COLOR_ATTACHMENT0,
                        gl::RENDERBUFFER,
                        Some(image),
                    );
                    probe.complete()?;
                    glow.bind_framebuffer(gl::DRAW_FRAMEBUFFER, canvas);
                    glow.blit_framebuffer(
                        x,
                        y,
                        x + 1,
                        y + 1,
                        x,
                        y,
                        x + 1,
                        y + 1,
                        gl::COLOR_BUFFER_BIT,
                        gl::NEAREST,
                    );
                    Some(())
                })?;
                Some(probe.read_pixel([x, y], gl::RGBA, gl::UNSIGNED_BYTE)[0].into())
            })
        }
    }

    fn read_pixel(&self, [x, y]: [i32; 2], format: u32, kind: u32) -> [u8; 16] {
        let mut pixel = [0; 16];
        // SAFETY: see `Probe`; no pixel is wider than the buffer.
        unsafe {
            self.glow.read_pixels(x, y, 1, 1, format, kind, PixelPackData::Slice(Some(&mut pixel)))
        };
        pixel
    }
}

fn channel_of(component_type: i32) -> Option<u32> {
    match component_type as u32 {
        gl::UNSIGNED_NORMALIZED | gl::FLOAT => Some(gl::FLOAT),
        integer @ (gl::INT | gl::UNSIGNED_INT) => Some(integer),
        _ => None,
    }
}
