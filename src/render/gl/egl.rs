//! OpenGL contexts from EGL, which needs no display.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use khronos_egl as egl;

use crate::error::{Error, Result};
use crate::render::driver::no_opengl;

type Egl = egl::DynamicInstance<egl::EGL1_5>;

/// A context that is current on this thread until it is dropped.
pub struct Headless {
    egl: &'static Egl,
    display: egl::Display,
    context: egl::Context,
}

/// miniquad keeps its GL function pointers in globals, so a process has one context at a time.
static IS_IN_USE: AtomicBool = AtomicBool::new(false);

impl Headless {
    pub fn new() -> Result<Self> {
        if IS_IN_USE.swap(true, Ordering::AcqRel) {
            return Err(Error::new("only one renderer can exist at a time")
                .help("drop the other one first"));
        }
        let headless =
            Self::connect().inspect_err(|_| IS_IN_USE.store(false, Ordering::Release))?;
        miniquad::gl::load_gl_funcs(|name| {
            let function = headless.egl.get_proc_address(name)?;
            // SAFETY: only the calling convention's name changes; miniquad casts each pointer to
            // its real type.
            Some(unsafe {
                std::mem::transmute::<extern "system" fn(), unsafe extern "C" fn()>(function)
            })
        });
        Ok(headless)
    }

    fn connect() -> Result<Self> {
        if cfg!(any(windows, target_os = "macos")) {
            let error = Error::new("on this system OpenGL can only be had with a window");
            return Err(
                error.help("use the `player` command, which opens one for as long as it draws")
            );
        }
        let egl =
            library().map_err(|cause| no_opengl(format!("libEGL cannot be loaded ({cause})")))?;
        let display = open_display(egl).ok_or_else(|| no_opengl("EGL has no driver"))?;
        let context = make_context(egl, display).map_err(|cause| {
            no_opengl(format!("the EGL driver gives no OpenGL context ({cause})"))
        })?;
        Ok(Self {
            egl,
            display,
            context,
        })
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

/// Makes EGL give this thread OpenGL rather than OpenGL ES, which is what miniquad would get on
/// Wayland.
pub fn prefer_desktop_gl() {
    if let Ok(egl) = library() {
        // Where this fails, the window gets OpenGL ES, and the check of the driver says so.
        let _ = egl.bind_api(egl::OPENGL_API);
    }
}

/// Does the slow part of making a context ahead of time. Any thread may call it.
pub fn load_driver() {
    // A failure comes up again when the context is made.
    if !cfg!(any(windows, target_os = "macos"))
        && let Ok(egl) = library()
    {
        open_display(egl);
    }
}

fn library() -> Result<&'static Egl, &'static String> {
    static EGL: OnceLock<Result<Egl, String>> = OnceLock::new();
    // SAFETY: this loads the system's libEGL, which is trusted to follow the EGL specification.
    EGL.get_or_init(|| unsafe { Egl::load_required() }.map_err(|cause| cause.to_string()))
        .as_ref()
}

fn open_display(egl: &Egl) -> Option<egl::Display> {
    const PLATFORM_SURFACELESS: egl::Enum = 0x31DD;
    // SAFETY: the default display is valid for the surfaceless platform and for `eglGetDisplay`.
    let (surfaceless, default) = unsafe {
        (
            egl.get_platform_display(
                PLATFORM_SURFACELESS,
                egl::DEFAULT_DISPLAY,
                &[egl::ATTRIB_NONE],
            )
            .ok(),
            egl.get_display(egl::DEFAULT_DISPLAY),
        )
    };
    [surfaceless, default]
        .into_iter()
        .flatten()
        .find(|&display| egl.initialize(display).is_ok())
}

fn make_context(egl: &Egl, display: egl::Display) -> Result<egl::Context, egl::Error> {
    use egl::{CONTEXT_MAJOR_VERSION as MAJOR, CONTEXT_MINOR_VERSION as MINOR, NONE};
    use egl::{CONTEXT_OPENGL_CORE_PROFILE_BIT as CORE, CONTEXT_OPENGL_PROFILE_MASK as PROFILE};

    egl.bind_api(egl::OPENGL_API)?;
    let wanted = [
        egl::SURFACE_TYPE,
        egl::PBUFFER_BIT,
        egl::RENDERABLE_TYPE,
        egl::OPENGL_BIT,
        NONE,
    ];
    let config = egl
        .choose_first_config(display, &wanted)?
        .ok_or(egl::Error::BadConfig)?;
    let create = |attributes: &[egl::Int]| egl.create_context(display, config, None, attributes);
    let context = create(&[MAJOR, 3, MINOR, 2, PROFILE, CORE, NONE])
        .or_else(|_| create(&[MAJOR, 3, MINOR, 1, NONE]))
        // One that is too old still tells what the driver is.
        .or_else(|_| create(&[NONE]))?;
    egl.make_current(display, None, None, Some(context))?;
    Ok(context)
}
