//! Chooses among a machine's graphics devices, where the user has not.
//!
//! On a headless server with NVIDIA's driver, EGL's default is often Mesa's software renderer.

use crate::error::Result;

/// Opens the default device, with `open(None)`. If that is a software renderer or fails, each of
/// the `gpus` is tried. Only one device can be open at a time.
pub fn open_hardware_first<T>(
    open: impl Fn(Option<usize>) -> Result<T>,
    gpus: impl FnOnce() -> Vec<usize>,
    is_software: impl Fn(&T) -> bool,
) -> Result<T> {
    let is_hardware = |outcome: &Result<T>| outcome.as_ref().is_ok_and(|it| !is_software(it));
    let usual = open(None);
    if is_hardware(&usual) {
        return usual;
    }
    let gpus = gpus();
    if gpus.is_empty() {
        return usual;
    }
    drop(usual);
    let mut attempts = gpus.into_iter().map(|gpu| open(Some(gpu)));
    attempts.find(is_hardware).unwrap_or_else(|| open(None))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    /// A word stands for each device, and `usual` is the default one.
    fn chosen(usual: &'static str, gpus: &[&'static str]) -> Option<&'static str> {
        let open = |device: Option<usize>| match device.map_or(usual, |number| gpus[number]) {
            "broken" => Err(Error::new("it does not start")),
            name => Ok(name),
        };
        let numbers = || (0..gpus.len()).collect();
        open_hardware_first(open, numbers, |name| name.starts_with("soft")).ok()
    }

    #[test]
    fn the_systems_choice_stands_unless_a_gpu_can_replace_software() {
        assert_eq!(chosen("intel", &["nvidia"]), Some("intel"));
        assert_eq!(chosen("soft", &[]), Some("soft"));
        assert_eq!(chosen("soft", &["broken", "softer"]), Some("soft"));
        assert_eq!(chosen("soft", &["broken", "nvidia", "amd"]), Some("nvidia"));
        assert_eq!(chosen("broken", &["nvidia"]), Some("nvidia"));
        assert_eq!(chosen("broken", &["broken"]), None);
    }
}
