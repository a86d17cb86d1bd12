//! The parameters of a texture that the model follows.

use gloracle_spec::gl;

/// Each with its initial value.
const FOLLOWED: [(u32, u32); 9] = [
    (gl::TEXTURE_SWIZZLE_R, gl::RED),
    (gl::TEXTURE_SWIZZLE_G, gl::GREEN),
    (gl::TEXTURE_SWIZZLE_B, gl::BLUE),
    (gl::TEXTURE_SWIZZLE_A, gl::ALPHA),
    (gl::DEPTH_STENCIL_TEXTURE_MODE, gl::DEPTH_COMPONENT),
    (gl::TEXTURE_BASE_LEVEL, 0),
    (gl::TEXTURE_MAX_LEVEL, 1000),
    (gl::TEXTURE_MIN_FILTER, gl::NEAREST_MIPMAP_LINEAR),
    (gl::TEXTURE_MAG_FILTER, gl::LINEAR),
];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameters([Option<u32>; FOLLOWED.len()]);

impl Parameters {
    pub(crate) const UNKNOWN: Self = Self([None; _]);

    pub(crate) fn initial() -> Self {
        Self(FOLLOWED.map(|(_, value)| Some(value)))
    }

    /// `None` if it is not known, or not followed.
    pub(crate) fn get(&self, pname: u32) -> Option<u32> {
        self.0[place(pname)?]
    }

    pub(crate) fn set(&mut self, pname: u32, value: Option<u32>) {
        if let Some(place) = place(pname) {
            self.0[place] = value;
        }
    }

    /// Where a fetch takes red, green, blue and alpha from.
    pub(crate) fn swizzle(&self) -> Option<[u32; 4]> {
        Some([self.0[0]?, self.0[1]?, self.0[2]?, self.0[3]?])
    }

    /// Whether a fetch from a depth and stencil image reads the stencil.
    pub(crate) fn stencil_mode(&self) -> Option<bool> {
        self.get(gl::DEPTH_STENCIL_TEXTURE_MODE).map(|mode| mode == gl::STENCIL_INDEX)
    }
}

fn place(pname: u32) -> Option<usize> {
    FOLLOWED.iter().position(|&(followed, _)| followed == pname)
}
