//! The OpenGL and EGL that miniquad does not wrap. All of the crate's `unsafe` is here.
//!
//! Every function that takes a `Context` relies on its being current on this thread, which holds because contexts are
//! made current when created, cannot be sent, and exist one to a thread.

#![allow(unsafe_code)]

use std::ffi::{CStr, c_int, c_void};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use bytemuck::Pod;
use glam::UVec2;
use image::RgbaImage;
use khronos_egl as egl;
use libloading::Library;
use miniquad::gl::*;
use miniquad::{GlContext, RawId, TextureId};

use crate::error::{Error, Result};

pub type Context = GlContext;

// Missing from miniquad's bindings.
const RGBA32F: u32 = 0x8814;
const RGBA32I: u32 = 0x8D82;
const RGBA_INTEGER: u32 = 0x8D99;
const MAX_SAMPLES: u32 = 0x8D57;
const OUT_OF_MEMORY: u32 = 0x0505;
const FRONT_AND_BACK: u32 = 0x0408;
const LINE: u32 = 0x1B01;
const FILL: u32 = 0x1B02;

/// Beyond the units that miniquad uses, so that binding here leaves its cache true.
const SPARE_TEXTURE_UNIT: u32 = GL_TEXTURE0 + 15;

/// Tables are textures with rows of 2¹² texels.
pub const ROW_BITS: u32 = 12;

/// An OpenGL 3.3 context that needs no display. It lives until this is dropped.
pub struct Headless {
    egl: &'static Egl,
    display: egl::Display,
    context: egl::Context,
}

type Egl = egl::DynamicInstance<egl::EGL1_5>;

/// miniquad keeps its GL function pointers in globals, so a process has one context at a time.
static IS_IN_USE: AtomicBool = AtomicBool::new(false);

impl Headless {
    pub fn new() -> Result<(Self, Context)> {
        if IS_IN_USE.swap(true, Ordering::AcqRel) {
            return Err(Error::new("only one renderer can exist at a time").help("drop the other one first"));
        }
        let headless = Self::connect()
            .inspect_err(|_| IS_IN_USE.store(false, Ordering::Release))
            .map_err(|cause| no_opengl(&cause))?;
        load_gl_funcs(|name| {
            // SAFETY: only the calling convention's name changes; miniquad casts each pointer to its real type.
            headless.egl.get_proc_address(name).map(|function| unsafe {
                std::mem::transmute::<extern "system" fn(), unsafe extern "C" fn()>(function)
            })
        });
        Ok((headless, GlContext::new()))
    }

    fn connect() -> Result<Self, String> {
        const PLATFORM_SURFACELESS: egl::Enum = 0x31DD;
        static EGL: OnceLock<Result<Egl, String>> = OnceLock::new();
        // SAFETY: this loads the system's libEGL, which is trusted to follow the EGL specification.
        let egl = EGL.get_or_init(|| unsafe { Egl::load_required() }.map_err(|cause| cause.to_string())).as_ref()?;
        // SAFETY: the default display is valid for the surfaceless platform and for `eglGetDisplay`.
        let displays = unsafe {
            [
                egl.get_platform_display(PLATFORM_SURFACELESS, egl::DEFAULT_DISPLAY, &[egl::ATTRIB_NONE]).ok(),
                egl.get_display(egl::DEFAULT_DISPLAY),
            ]
        };
        let display = displays
            .into_iter()
            .flatten()
            .find(|&display| egl.initialize(display).is_ok())
            .ok_or("EGL has no driver")?;
        let create = || {
            egl.bind_api(egl::OPENGL_API)?;
            let wanted = [egl::SURFACE_TYPE, egl::PBUFFER_BIT, egl::RENDERABLE_TYPE, egl::OPENGL_BIT, egl::NONE];
            let config = egl.choose_first_config(display, &wanted)?.ok_or(egl::Error::BadConfig)?;
            let profile = [egl::CONTEXT_OPENGL_PROFILE_MASK, egl::CONTEXT_OPENGL_CORE_PROFILE_BIT];
            let version =
                [egl::CONTEXT_MAJOR_VERSION, 3, egl::CONTEXT_MINOR_VERSION, 3, profile[0], profile[1], egl::NONE];
            let context = egl.create_context(display, config, None, &version)?;
            egl.make_current(display, None, None, Some(context)).map(|()| context)
        };
        Ok(Self { egl, display, context: create().map_err(|cause| cause.to_string())? })
    }
}

impl Drop for Headless {
    fn drop(&mut self) {
        // Nothing can be done about a failure here.
        let _ = self.egl.make_current(self.display, None, None, None);
        let _ = self.egl.destroy_context(self.display, self.context);
        IS_IN_USE.store(false, Ordering::Release);
    }
}

pub fn no_opengl(cause: &str) -> Error {
    Error::new(format!("OpenGL 3.3 is not available: {cause}"))
        .help("on Debian or Ubuntu: apt install libegl1 libgl1 libgl1-mesa-dri")
        .help("on Fedora: dnf install mesa-libEGL mesa-libGL mesa-dri-drivers")
}

/// What the driver can do.
#[derive(Debug, Clone, Copy)]
pub struct Capacity {
    pub texture_side: u32,
    pub samples: u32,
}

pub fn capacity(_: &Context) -> Capacity {
    let integer = |name| {
        let mut value = 0;
        // SAFETY: both names give a single integer.
        unsafe { glGetIntegerv(name, &mut value) };
        value.max(1) as u32
    };
    Capacity { texture_side: integer(GL_MAX_TEXTURE_SIZE), samples: integer(MAX_SAMPLES) }
}

/// Whether the driver draws on the CPU.
pub fn is_software(_: &Context) -> bool {
    const RENDERER: u32 = 0x1F01;
    // SAFETY: GL gives null, or a terminated string that lives as long as the context.
    let name =
        unsafe { Some(glGetString(RENDERER)).filter(|name| !name.is_null()).map(|name| CStr::from_ptr(name.cast())) };
    let name = name.unwrap_or_default().to_string_lossy();
    ["llvmpipe", "softpipe", "SwiftShader", "Software"].iter().any(|mark| name.contains(mark))
}

/// Has the driver start on what it has been given so far.
pub fn flush(_: &Context) {
    // SAFETY: takes no arguments.
    unsafe { glFlush() }
}

/// Reports a failed allocation since the last call, after which GL would draw nothing and say nothing.
pub fn check_memory(_: &Context) -> Result<()> {
    // SAFETY: takes no arguments.
    match unsafe { glGetError() } {
        OUT_OF_MEMORY => {
            Err(Error::new("the graphics driver ran out of memory").help("try a smaller size, or `samples = 1`"))
        }
        _ => Ok(()),
    }
}

/// An element of a table that shaders read with `texelFetch`.
pub trait Texel: Pod {
    /// Internal format, layout and type, which together must describe exactly one `Self`.
    const FORMAT: (u32, u32, u32);
}

impl Texel for [f32; 4] {
    const FORMAT: (u32, u32, u32) = (RGBA32F, GL_RGBA, GL_FLOAT);
}

impl Texel for [i32; 4] {
    const FORMAT: (u32, u32, u32) = (RGBA32I, RGBA_INTEGER, GL_INT);
}

/// An array in a texture. miniquad has no 32-bit formats.
#[derive(Clone, Copy)]
pub struct Table(GLuint);

impl Table {
    pub fn new<T: Texel>(context: &Context, texels: &[T]) -> Self {
        let (internal, layout, kind) = T::FORMAT;
        let (width, height) =
            (texels.len().clamp(1, 1 << ROW_BITS) as i32, texels.len().div_ceil(1 << ROW_BITS).max(1) as i32);
        let mut name = 0;
        // SAFETY: one name is written to `name`; with a null pointer, GL allocates and reads nothing.
        unsafe {
            glGenTextures(1, &mut name);
            glActiveTexture(SPARE_TEXTURE_UNIT);
            glBindTexture(GL_TEXTURE_2D, name);
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST as i32);
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST as i32);
            glTexImage2D(GL_TEXTURE_2D, 0, internal as i32, width, height, 0, layout, kind, std::ptr::null());
        }
        Self(name).write(context, texels);
        Self(name)
    }

    pub fn write<T: Texel>(self, _: &Context, texels: &[T]) {
        let (_, layout, kind) = T::FORMAT;
        // SAFETY: each call reads exactly one chunk's texels, of the size that `Texel::FORMAT` promises.
        unsafe {
            glActiveTexture(SPARE_TEXTURE_UNIT);
            glBindTexture(GL_TEXTURE_2D, self.0);
            for (y, row) in (0..).zip(texels.chunks(1 << ROW_BITS)) {
                glTexSubImage2D(GL_TEXTURE_2D, 0, 0, y, row.len() as i32, 1, layout, kind, row.as_ptr().cast());
            }
        }
    }

    pub fn id(self) -> TextureId {
        TextureId::from_raw_id(RawId::OpenGl(self.0))
    }
}

pub fn set_wireframe(_: &Context, is_on: bool) {
    // SAFETY: sets state from constants.
    unsafe { glPolygonMode(FRONT_AND_BACK, if is_on { LINE } else { FILL }) }
}

/// miniquad can only turn off the writing of depth together with its testing.
pub fn set_depth_write(_: &Context, is_on: bool) {
    // SAFETY: sets state from a boolean.
    unsafe { glDepthMask(is_on.into()) }
}

/// The pixels of the pass that is open, top row first.
pub fn read_pixels(_: &Context, size: UVec2) -> RgbaImage {
    let mut picture = RgbaImage::new(size.x, size.y);
    // SAFETY: `picture` holds `size` pixels of four bytes, and such rows need no padding.
    unsafe { glReadPixels(0, 0, size.x as i32, size.y as i32, GL_RGBA, GL_UNSIGNED_BYTE, picture.as_mut_ptr().cast()) };
    let mut rows = picture.chunks_exact_mut(4 * size.x as usize);
    while let (Some(top), Some(bottom)) = (rows.next(), rows.next_back()) {
        top.swap_with_slice(bottom);
    }
    picture
}

/// Copies the pass that is open to the window's left edge, `bottom` pixels up.
pub fn copy_to_window(_: &Context, size: UVec2, bottom: u32) {
    let (width, height, bottom) = (size.x as i32, size.y as i32, bottom as i32);
    // SAFETY: no pointers are involved, and ending the pass restores the bindings.
    unsafe {
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
        glDisable(GL_SCISSOR_TEST);
        glBlitFramebuffer(0, 0, width, height, 0, bottom, width, bottom + height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    }
}

/// Tells whether the window has input waiting, so that an idle one can sleep and still answer at once.
/// miniquad's own blocking loop cannot be woken by another thread, as a reload must.
pub struct InputProbe {
    display: *mut c_void,
    pending: unsafe extern "C" fn(*mut c_void) -> c_int,
    _xlib: Library,
}

impl InputProbe {
    /// `None` except for a GLX window.
    pub fn new(_: &Context) -> Option<Self> {
        // SAFETY: on X11 miniquad has loaded both libraries already, and the signatures are those of GLX 1.2 and Xlib.
        unsafe {
            let (glx, xlib) = (Library::new("libGL.so.1").ok()?, Library::new("libX11.so.6").ok()?);
            let display = glx.get::<unsafe extern "C" fn() -> *mut c_void>(b"glXGetCurrentDisplay").ok()?();
            let pending = *xlib.get(b"XPending").ok()?;
            (!display.is_null()).then_some(Self { display, pending, _xlib: xlib })
        }
    }

    pub fn has_input(&self, _: &Context) -> bool {
        // SAFETY: the display stays open for as long as the window's context, which the caller holds.
        unsafe { (self.pending)(self.display) > 0 }
    }
}
