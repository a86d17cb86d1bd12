//! The words that probes are written in.

use std::hash::{BuildHasher, BuildHasherDefault};

use gloracle_spec::{Dialect, gl};

use crate::driver::plain::{Argument, Argument::*, Op, Program, REGISTERS, Register};
use crate::script::calls::binding_of;

/// Every function that a probe calls.
pub(crate) const FUNCTIONS: &str = "glAttachShader glBeginConditionalRender glBeginQuery glBindFramebuffer \
    glBindImageTexture glBindRenderbuffer glBindTexture glBindVertexArray glBlitFramebuffer \
    glCheckFramebufferStatus glCompileShader glCreateProgram glCreateShader glDeleteFramebuffers \
    glDeleteRenderbuffers glDeleteTextures glDepthFunc glDisable glDispatchCompute glDrawArrays \
    glDrawBuffers glEnable glEndQuery glFramebufferRenderbuffer glFramebufferTexture2D \
    glFramebufferTextureLayer glGenFramebuffers glGenQueries glGenRenderbuffers glGenTextures \
    glGenVertexArrays glGetFramebufferAttachmentParameteriv glGetIntegerv glGetProgramiv \
    glGetRenderbufferParameteriv glGetTexLevelParameteriv glGetUniformLocation glLinkProgram \
    glMemoryBarrier glReadBuffer glReadPixels glRenderbufferStorage glSampleMaski glShaderSource \
    glStencilFunc glStencilOp glTexParameteri glTexStorage2D glUniform1i glUniform4iv glUseProgram \
    glViewport";

/// The register with the probe's first argument.
pub(super) const SUBJECT: Register = 0;
/// What is kept has registers of its own, so that it is made alike in every program.
const ANSWER: Register = REGISTERS as Register - 1;
const SHADER: Register = ANSWER - 1;
const PROGRAM: Register = ANSWER - 2;
const VERTICES: Register = ANSWER - 3;
pub(super) const QUERY: Register = ANSWER - 4;

/// A call whose arguments are numbers or [`Argument`]s.
macro_rules! op {
    ($function:ident($($argument:expr),*) $(=> $result:expr)?) => {
        $crate::driver::probes::builder::call(stringify!($function), vec![$($argument.into()),*], None$(.or(Some($result)))?)
    };
}

pub(super) use op;

pub(super) fn call(function: &str, arguments: Vec<Argument>, result: Option<Register>) -> Op {
    debug_assert!(
        FUNCTIONS.split(' ').any(|listed| listed == function),
        "{function} is not listed"
    );
    Op::Call(function.into(), arguments, result)
}

impl From<i32> for Argument {
    fn from(value: i32) -> Self {
        Int(value)
    }
}

impl From<u32> for Argument {
    fn from(value: u32) -> Self {
        Int(value as i32)
    }
}

pub(super) struct Builder {
    pub(super) dialect: Dialect,
    pub(super) program: Program,
    /// The queries for what is put back. They come first, so that giving up cannot skip them.
    saves: Vec<Op>,
    last_register: Register,
}

impl Builder {
    pub(super) fn new(dialect: Dialect) -> Self {
        Self { dialect, program: Program::default(), saves: Vec::new(), last_register: SUBJECT }
    }

    pub(super) fn finish(mut self) -> Program {
        self.program.steps.splice(..0, self.saves);
        self.program
    }

    pub(super) fn register(&mut self) -> Register {
        self.last_register += 1;
        debug_assert!(self.last_register < QUERY);
        self.last_register
    }

    pub(super) fn add(&mut self, op: Op) {
        self.program.steps.push(op);
    }

    /// What is added later is undone first.
    pub(super) fn finally(&mut self, op: Op) {
        self.program.finally.insert(0, op);
    }

    /// A value from before the probe changed anything.
    pub(super) fn integer(&mut self, pname: u32) -> Register {
        let value = self.register();
        self.saves.push(op!(glGetIntegerv(pname, Pointer(value))));
        value
    }

    pub(super) fn require(&mut self, register: Register, allowed: std::ops::RangeInclusive<i32>) {
        self.add(Op::Require(register, *allowed.start(), *allowed.end()));
    }

    /// Gives up unless the query, which is given a register, leaves a value in the range.
    pub(super) fn require_answer(
        &mut self,
        query: impl FnOnce(Register) -> Op,
        allowed: std::ops::RangeInclusive<i32>,
    ) {
        self.add(query(ANSWER));
        self.require(ANSWER, allowed);
    }

    pub(super) fn require_complete(&mut self) {
        let complete = gl::FRAMEBUFFER_COMPLETE as i32;
        self.require_answer(
            |status| op!(glCheckFramebufferStatus(gl::FRAMEBUFFER) => status),
            complete..=complete,
        );
    }

    /// Switches something for the length of the probe, from what it is in a new context.
    pub(super) fn switch(&mut self, switch: u32, on: bool) {
        let [now, after] = if on { ["glEnable", "glDisable"] } else { ["glDisable", "glEnable"] };
        self.add(call(now, vec![switch.into()], None));
        self.finally(call(after, vec![switch.into()], None));
    }

    /// Binds an object for the length of the probe.
    pub(super) fn bind(&mut self, target: u32, object: Register) {
        let function = match target {
            gl::RENDERBUFFER => "glBindRenderbuffer",
            gl::DRAW_FRAMEBUFFER | gl::READ_FRAMEBUFFER => "glBindFramebuffer",
            _ => "glBindTexture",
        };
        let before = self.integer(binding_of(target));
        self.add(call(function, vec![target.into(), Value(object)], None));
        self.finally(call(function, vec![target.into(), Value(before)], None));
    }

    /// An object that lasts as long as the probe. `kind` is as in `glGenTextures`.
    pub(super) fn scratch(&mut self, kind: &str) -> Register {
        let object = self.register();
        self.add(call(&format!("glGen{kind}"), vec![Int(1), Pointer(object)], None));
        self.finally(call(&format!("glDelete{kind}"), vec![Int(1), Pointer(object)], None));
        object
    }

    /// A new framebuffer, bound for drawing and reading.
    pub(super) fn framebuffer(&mut self) -> Register {
        let framebuffer = self.scratch("Framebuffers");
        self.bind(gl::DRAW_FRAMEBUFFER, framebuffer);
        self.bind(gl::READ_FRAMEBUFFER, framebuffer);
        framebuffer
    }

    /// A new framebuffer with a single-sampled image.
    pub(super) fn canvas(&mut self, format: u32, [width, height]: [Argument; 2]) -> Register {
        let (framebuffer, image) = (self.framebuffer(), self.scratch("Renderbuffers"));
        self.bind(gl::RENDERBUFFER, image);
        self.add(op!(glRenderbufferStorage(gl::RENDERBUFFER, format, width, height)));
        self.attach(gl::COLOR_ATTACHMENT0, (image, gl::RENDERBUFFER), 0, 0);
        framebuffer
    }

    /// Attaches one layer of an image, and gives up unless the framebuffer is then complete.
    pub(super) fn attach(
        &mut self,
        point: u32,
        (image, target): (Register, u32),
        level: i32,
        layer: i32,
    ) {
        let (framebuffer, image) = (gl::FRAMEBUFFER, Value(image));
        self.add(match target {
            gl::RENDERBUFFER => op!(glFramebufferRenderbuffer(framebuffer, point, target, image)),
            gl::TEXTURE_2D | gl::TEXTURE_2D_MULTISAMPLE => {
                op!(glFramebufferTexture2D(framebuffer, point, target, image, level))
            }
            gl::TEXTURE_CUBE_MAP => {
                op!(glFramebufferTexture2D(
                    framebuffer,
                    point,
                    gl::TEXTURE_CUBE_MAP_POSITIVE_X + layer as u32,
                    image,
                    level
                ))
            }
            _ => op!(glFramebufferTextureLayer(framebuffer, point, image, level, layer)),
        });
        if point != gl::COLOR_ATTACHMENT0 {
            self.add(op!(glDrawBuffers(1, List(vec![0]))));
            self.add(op!(glReadBuffer(gl::NONE)));
        }
        self.require_complete();
    }

    /// Something that is made once for each context. `make` leaves it in the register.
    pub(super) fn kept(
        &mut self,
        key: &str,
        register: Register,
        make: impl FnOnce(&mut Self, Register),
    ) -> Register {
        let before = std::mem::take(&mut self.program.steps);
        make(self, register);
        let steps = std::mem::replace(&mut self.program.steps, before);
        self.add(Op::Kept(key.into(), register, steps));
        register
    }

    /// Links the shaders, each with its stage, and gives up if that fails.
    pub(super) fn link(&mut self, shaders: Vec<(u32, String)>) -> Register {
        let key = format!(
            "program {:016x}",
            BuildHasherDefault::<rustc_hash::FxHasher>::default().hash_one(&shaders)
        );
        let shader = SHADER;
        self.kept(&key, PROGRAM, |b, program| {
            b.add(op!(glCreateProgram() => program));
            for (stage, source) in shaders {
                b.add(op!(glCreateShader(stage) => shader));
                b.add(op!(glShaderSource(Value(shader), 1, Source(source), 0)));
                b.add(op!(glCompileShader(Value(shader))));
                b.add(op!(glAttachShader(Value(program), Value(shader))));
            }
            b.add(op!(glLinkProgram(Value(program))));
            b.require_answer(
                |linked| op!(glGetProgramiv(Value(program), gl::LINK_STATUS, Pointer(linked))),
                1..=1,
            );
        })
    }

    /// Makes a program current. Returns it, and where its array of numbers is.
    pub(super) fn use_program(
        &mut self,
        shaders: Vec<(u32, String)>,
        numbers: &str,
    ) -> (Register, Register) {
        let program = self.link(shaders);
        let vertices = self.kept("vertex array", VERTICES, |b, array| {
            b.add(op!(glGenVertexArrays(1, Pointer(array))))
        });
        self.add(op!(glBindVertexArray(Value(vertices))));
        self.add(op!(glUseProgram(Value(program))));
        (program, self.location(program, numbers))
    }

    fn location(&mut self, program: Register, name: &str) -> Register {
        let location = self.register();
        self.add(op!(glGetUniformLocation(Value(program), Text(name.into())) => location));
        location
    }

    /// Points the program's sampler `image` at the active texture unit. The program does not stay in
    /// use, or the driver would look at that unit's textures in unrelated calls.
    pub(super) fn sample_active_unit(&mut self, program: Register) {
        self.finally(op!(glUseProgram(0)));
        let (unit, sampler) = (self.integer(gl::ACTIVE_TEXTURE), self.location(program, "image"));
        self.add(op!(glUniform1i(Value(sampler), Sum(unit, -(gl::TEXTURE0 as i32)))));
    }

    /// Reads pixels of `words` words each to the end of the output.
    pub(super) fn read_pixels(
        &mut self,
        [x, y, width, height]: [i32; 4],
        format: u32,
        pixel_type: u32,
        words: usize,
    ) {
        self.add(op!(glReadPixels(
            x,
            y,
            width,
            height,
            format,
            pixel_type,
            Output(self.program.output)
        )));
        self.program.output += width as usize * height as usize * words;
    }
}
