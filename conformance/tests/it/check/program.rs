//! Writing traces briefly, and reading what `check` says of them.

use serde_json::Value;

use crate::support::check;

pub const GL: &str = "4.6.0 Example";
pub const ES: &str = "OpenGL ES 3.0 Example";
pub const ES_3_2: &str = "OpenGL ES 3.2 Example";
pub const NO_ERROR: &str = "glGetError() = GL_NO_ERROR";
pub const REFUSED: &str = "glGetError() = GL_INVALID_OPERATION";
pub const DRAW: &str = "glDrawArrays(GL_TRIANGLES, 0, 3)";

#[derive(Clone)]
pub struct Program(String);

impl Program {
    pub fn on(version: &str) -> Self {
        Self(format!("glGetString(GL_VERSION) = \"{version}\"\n"))
    }

    pub fn then(self, calls: &str) -> Self {
        Self(self.0 + calls + "\n")
    }

    /// Gives the bound renderbuffer an image of 64 × 64.
    pub fn storage(self, samples: i32, format: &str) -> Self {
        self.then(&format!(
            "glRenderbufferStorageMultisample(GL_RENDERBUFFER, {samples}, GL_{format}, 64, 64)"
        ))
    }

    pub fn renderbuffer(self, name: u32, samples: i32, format: &str) -> Self {
        self.then(&format!(
            "glGenRenderbuffers(1, &{name})\nglBindRenderbuffer(GL_RENDERBUFFER, {name})"
        ))
        .storage(samples, format)
    }

    pub fn framebuffer(self, name: u32) -> Self {
        self.then(&format!(
            "glGenFramebuffers(1, &{name})\nglBindFramebuffer(GL_FRAMEBUFFER, {name})"
        ))
    }

    /// Attaches a new renderbuffer at a point such as `DEPTH` or `COLOR0`.
    pub fn attach(self, point: &str, name: u32, samples: i32, format: &str) -> Self {
        let point = match point.strip_prefix("COLOR") {
            Some(index) => format!("GL_COLOR_ATTACHMENT{index}"),
            None => format!("GL_{point}_ATTACHMENT"),
        };
        self.renderbuffer(name, samples, format).then(&format!(
            "glFramebufferRenderbuffer(GL_FRAMEBUFFER, {point}, GL_RENDERBUFFER, {name})"
        ))
    }

    pub fn status(self, status: &str) -> Self {
        self.then(&format!("glCheckFramebufferStatus(GL_FRAMEBUFFER) = GL_FRAMEBUFFER_{status}"))
    }

    pub fn judged(&self) -> Said {
        Said::of(&self.0)
    }
}

/// The JSON report of a trace with no driver violation.
pub struct Said(pub Value);

impl Said {
    #[track_caller]
    pub fn of(trace: &str) -> Self {
        Self(check(trace, &["--format", "json"]).exits(0).json())
    }

    pub fn rules(&self, kind: &str) -> Vec<&str> {
        self.0[kind].as_array().unwrap().iter().map(|it| it["rule"].as_str().unwrap()).collect()
    }

    /// Asserts that there is just one entry of this kind, and that it says all of `parts`.
    #[track_caller]
    pub fn one(&self, kind: &str, rule: &str, parts: &[&str]) -> &Self {
        assert_eq!(self.rules(kind), [rule], "{:#}", self.0);
        let entry = self.0[kind][0].to_string();
        parts.iter().for_each(|part| assert!(entry.contains(part), "no `{part}` in {:#}", self.0));
        self
    }

    #[track_caller]
    pub fn mistake(&self, rule: &str, parts: &[&str]) -> &Self {
        self.one("mistakes", rule, parts)
    }

    #[track_caller]
    pub fn no_mistake(&self) -> &Self {
        assert!(self.rules("mistakes").is_empty(), "{:#}", self.0);
        self
    }

    /// The lines of the earlier calls that the first mistake is about.
    pub fn cited(&self) -> Vec<u64> {
        let after = self.0["mistakes"][0]["after"].as_array().unwrap();
        after.iter().map(|it| it["line"].as_u64().unwrap()).collect()
    }
}
