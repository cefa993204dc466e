//! OpenGL contexts from EGL, which needs no display.

use std::ffi::{CStr, c_char, c_void};
use std::mem::transmute;
use std::ptr::null_mut;
use std::sync::OnceLock;

use itertools::Itertools;
use khronos_egl::{self as egl, ATTRIB_NONE};

use super::advice::no_opengl;
use crate::error::{Error, Result};

type Egl = egl::DynamicInstance<egl::EGL1_5>;
/// A function from `eglGetProcAddress`, before it is given its real type.
type AnyFunction = extern "system" fn();
/// An `EGLDeviceEXT`, which lasts as long as the process.
type Device = *mut c_void;

/// A context that is current on this thread until it is dropped.
pub struct SystemContext {
    egl: &'static Egl,
    display: egl::Display,
    context: egl::Context,
}

impl SystemContext {
    pub fn new(device: Option<usize>) -> Result<Self> {
        let egl =
            library().map_err(|cause| no_opengl(format!("libEGL cannot be loaded ({cause})")))?;
        let display = match device {
            Some(number) => open_device(egl, number)?,
            None => open_display(egl).ok_or_else(|| no_opengl("EGL has no driver"))?,
        };
        let context = make_context(egl, display).map_err(|cause| {
            no_opengl(format!("the EGL driver gives no OpenGL context ({cause})"))
        })?;
        miniquad::gl::load_gl_funcs(|name| {
            let function = egl.get_proc_address(name)?;
            // SAFETY: only the calling convention's name changes; miniquad casts each pointer to
            // its real type.
            Some(unsafe { transmute::<AnyFunction, unsafe extern "C" fn()>(function) })
        });
        Ok(Self {
            egl,
            display,
            context,
        })
    }
}

impl Drop for SystemContext {
    fn drop(&mut self) {
        // Nothing can be done about a failure here.
        let _ = self.egl.make_current(self.display, None, None, None);
        let _ = self.egl.destroy_context(self.display, self.context);
    }
}

/// How many GPUs and software drivers there are to choose from. They are numbered from 0.
pub fn device_count() -> usize {
    library().map_or(0, |egl| devices(egl).len())
}

/// The numbers of the devices that do not call themselves software.
pub fn hardware_devices() -> Vec<usize> {
    let Ok(egl) = library() else {
        return Vec::new();
    };
    let is_hardware = |device| !extensions_of(egl, device).contains("device_software");
    devices(egl).into_iter().positions(is_hardware).collect()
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
    if let Ok(egl) = library() {
        open_display(egl);
    }
}

fn library() -> Result<&'static Egl, &'static str> {
    if cfg!(any(windows, target_os = "macos")) {
        return Err("this system has none");
    }
    static EGL: OnceLock<Result<Egl, String>> = OnceLock::new();
    // SAFETY: this loads the system's libEGL, which is trusted to follow the EGL specification.
    EGL.get_or_init(|| unsafe { Egl::load_required() }.map_err(|cause| cause.to_string()))
        .as_ref()
        .map_err(String::as_str)
}

/// The list is empty without EGL_EXT_device_enumeration.
fn devices(egl: &Egl) -> Vec<Device> {
    type QueryDevices = unsafe extern "system" fn(egl::Int, *mut Device, *mut egl::Int) -> u32;
    const MAX_DEVICES: usize = 64;
    let Some(function) = egl.get_proc_address("eglQueryDevicesEXT") else {
        return Vec::new();
    };
    let mut devices = vec![null_mut(); MAX_DEVICES];
    let mut count = 0;
    // SAFETY: this is the extension's signature, and it writes no more devices than it is told to.
    unsafe {
        let query = transmute::<AnyFunction, QueryDevices>(function);
        query(MAX_DEVICES as egl::Int, devices.as_mut_ptr(), &mut count);
    }
    devices.truncate(count as usize);
    devices
}

fn extensions_of(egl: &Egl, device: Device) -> String {
    type QueryString = unsafe extern "system" fn(Device, egl::Int) -> *const c_char;
    let Some(function) = egl.get_proc_address("eglQueryDeviceStringEXT") else {
        return String::new();
    };
    // SAFETY: this is the extension's signature. It gives null, or a terminated string.
    unsafe {
        let text = transmute::<AnyFunction, QueryString>(function)(device, egl::EXTENSIONS);
        if text.is_null() {
            return String::new();
        }
        CStr::from_ptr(text).to_string_lossy().into_owned()
    }
}

fn open_device(egl: &Egl, number: usize) -> Result<egl::Display> {
    const PLATFORM_DEVICE: egl::Enum = 0x313F;
    let Some(&device) = devices(egl).get(number) else {
        let error = Error::new(format!("there is no device {number}"));
        return Err(error.help("`player doctor` lists the devices, with their numbers"));
    };
    // SAFETY: on this platform, a device is the native display.
    let display = unsafe { egl.get_platform_display(PLATFORM_DEVICE, device, &[ATTRIB_NONE]) };
    let started = display.and_then(|display| egl.initialize(display).map(|_| display));
    started.map_err(|cause| {
        let error = Error::new(format!("device {number} does not start ({cause})"));
        error.help("check that you may open its files in /dev/dri, or choose another")
    })
}

fn open_display(egl: &Egl) -> Option<egl::Display> {
    const PLATFORM_SURFACELESS: egl::Enum = 0x31DD;
    let default = egl::DEFAULT_DISPLAY;
    // SAFETY: the default display is valid for the surfaceless platform and for `eglGetDisplay`.
    let displays = unsafe {
        let surfaceless = egl.get_platform_display(PLATFORM_SURFACELESS, default, &[ATTRIB_NONE]);
        [surfaceless.ok(), egl.get_display(default)]
    };
    let starts = |&display: &egl::Display| egl.initialize(display).is_ok();
    displays.into_iter().flatten().find(starts)
}

fn make_context(egl: &Egl, display: egl::Display) -> Result<egl::Context, egl::Error> {
    use egl::{CONTEXT_MAJOR_VERSION as MAJOR, CONTEXT_MINOR_VERSION as MINOR, NONE};
    use egl::{CONTEXT_OPENGL_CORE_PROFILE_BIT as CORE, CONTEXT_OPENGL_PROFILE_MASK as PROFILE};
    // Only a context that asks for this is told when the GPU has been reset.
    use egl::{
        CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY as ON_RESET, LOSE_CONTEXT_ON_RESET as LOSE,
    };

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
    let context = create(&[MAJOR, 3, MINOR, 2, PROFILE, CORE, ON_RESET, LOSE, NONE])
        .or_else(|_| create(&[MAJOR, 3, MINOR, 2, PROFILE, CORE, NONE]))
        .or_else(|_| create(&[MAJOR, 3, MINOR, 1, NONE]))
        // A context that is too old still lets the error name the driver.
        .or_else(|_| create(&[NONE]))?;
    egl.make_current(display, None, None, Some(context))?;
    Ok(context)
}
