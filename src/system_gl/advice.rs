//! Tells a user whose graphics driver is missing or unfit how to get one that works.

use std::fmt::Display;

use crate::error::Error;
use crate::render;

/// The error for a system that gives no context. `cause` completes "OpenGL is needed, but …".
pub fn no_opengl(cause: impl Display) -> Error {
    with_driver_advice(render::no_opengl(cause))
}

/// Adds how to get a working driver on this system.
pub fn with_driver_advice(error: Error) -> Error {
    if cfg!(windows) {
        return error
            .help(
                "install the graphics driver from NVIDIA, AMD or Intel, \
                 in place of the one that Windows comes with",
            )
            .help(
                "in a virtual machine or over Remote Desktop, \
                 put Mesa's opengl32.dll beside player.exe",
            );
    }
    if cfg!(target_os = "macos") {
        return error.help(
            "run it in a desktop session that is logged in; \
             in a virtual machine, switch 3D graphics on",
        );
    }
    let os_release = std::fs::read_to_string("/etc/os-release").unwrap_or_default();
    let packages = mesa_packages(&os_release);
    error.help(format!("install Mesa: {packages}")).help(
        "if the graphics card is too old, set LIBGL_ALWAYS_SOFTWARE=1 to draw on the processor",
    )
}

/// The command that installs Mesa on the distribution that /etc/os-release names or is based on.
fn mesa_packages(os_release: &str) -> &'static str {
    let lines = os_release
        .lines()
        .filter(|line| line.starts_with("ID=") || line.starts_with("ID_LIKE="));
    for name in lines.flat_map(|line| line.split(['=', '"', ' '])) {
        match name {
            "debian" | "ubuntu" => return "apt install libegl1 libgl1 libgl1-mesa-dri",
            "fedora" | "rhel" => return "dnf install mesa-libEGL mesa-libGL mesa-dri-drivers",
            "arch" => return "pacman -S mesa libglvnd",
            "suse" | "opensuse" => return "zypper install Mesa-libEGL1 Mesa-libGL1 Mesa-dri",
            _ => {}
        }
    }
    "its EGL and OpenGL libraries, and its drivers"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_linux_is_told_to_install_mesa() {
        let has_mesa = no_opengl("there is none")
            .to_string()
            .contains("install Mesa");
        assert_eq!(has_mesa, cfg!(target_os = "linux"));
    }

    #[test]
    fn advice_names_the_distributions_own_packages() {
        assert!(
            mesa_packages("NAME=\"Linux Mint\"\nID=linuxmint\nID_LIKE=\"ubuntu debian\"\n")
                .starts_with("apt")
        );
        assert!(mesa_packages("ID=\"rocky\"\nID_LIKE=\"rhel centos fedora\"\n").starts_with("dnf"));
        assert!(mesa_packages("ID=nixos\n").starts_with("its EGL"));
    }
}
