//! What is drawn.

use image::{Rgb, RgbImage};

use crate::driver::Driver;
use crate::support::*;

const PLAIN_VIEW: &str = "[view]\nshading = 'classic'\nbackground = [0, 0, 0]\nsize = [64, 64]";

#[test]
#[ignore = "needs OpenGL"]
fn gpu_and_cpu_pictures_agree() {
    for shading in ["studio", "normals"] {
        let folder = Folder::head(&format!("[view]\nshading = '{shading}'\nsize = [400, 400]"));
        let pose = "--set fear=1 --set AU23L=1 --set head_yaw=25 --set gaze_pitch=15";
        let gpu = folder.render(&format!("{pose} --gpu"));
        assert!(differing(&gpu, &folder.render(&format!("{pose} --cpu"))) <= 20);
        assert!(differing(&gpu, &folder.render("--set head_yaw=25")) > 2000);
    }
}

/// The CPU leaves a wrinkle map out where it is flat and the GPU does not, so the two are compared.
#[test]
#[ignore = "needs OpenGL"]
fn no_wrinkle_that_shows_is_left_out() {
    let folder = Folder::head("[view]\nsize = [500, 500]");
    let pose = "--set age=1 --set disgust=1 --set surprise=0.7 --set AU12L=1";
    let [gpu, cpu] = ["--gpu", "--cpu"].map(|path| folder.render(&format!("{pose} {path}")));
    assert!(differing(&gpu, &cpu) <= 20);
}

/// A grid has this many columns and rows of tiles, each with a target of its own.
const TILE_COLUMNS: u32 = 40;
const TILE_ROWS: u32 = 25;

/// An OBJ of unit squares, each of which is `distance` from the camera's plane.
fn tile_vertices(distance: impl Fn(u32) -> u32) -> String {
    let mut lines = String::new();
    for tile in 0..TILE_COLUMNS * TILE_ROWS {
        for [x, y] in [[0, 0], [1, 0], [1, 1], [0, 1]] {
            let x = tile % TILE_COLUMNS + x;
            let y = tile / TILE_COLUMNS + y;
            lines += &format!("v {x} {y} -{}\n", distance(tile));
        }
    }
    lines
}

#[test]
#[ignore = "needs OpenGL"]
fn each_of_a_thousand_targets_follows_its_own_weight() {
    let folder = Folder::new();
    let tile_count = TILE_COLUMNS * TILE_ROWS;
    let mut base = tile_vertices(|_| 0);
    for tile in 0..tile_count {
        let [a, b, c, d] = [1, 2, 3, 4].map(|corner| 4 * tile + corner);
        base += &format!("f {a} {b} {c} {d}\n");
        // The target sends its tile beyond the far plane.
        let target = tile_vertices(|other| if other == tile { 50 } else { 0 });
        folder.write(&format!("shapes/t{tile}.obj"), target);
    }
    folder.write("tiles.obj", base);
    // The grid fills the picture, at four pixels a tile.
    folder.write(
        "input.toml",
        "[view]\nshading = 'classic'\nbackground = [0, 0, 0]\nsize = [160, 100]\n\
         [camera]\neye = [20, 12.5, 12.5]\ntarget = [20, 12.5, 0]\nfov = 90\nnear = 1\nfar = 20\n\
         [[mesh]]\nfile = 'tiles.obj'\ntargets = 'shapes/*.obj'",
    );
    // One picture for each bit of a tile's number, so that any two tiles differ in some picture.
    for bit in 0..=tile_count.ilog2() {
        let weight = |tile: u32| (tile >> bit) & 1;
        let weights: String = (0..tile_count)
            .map(|tile| format!("{}\n", weight(tile)))
            .collect();
        folder.write("bit.weights", weights);
        let picture = folder.render("--pose bit.weights");
        for tile in 0..tile_count {
            let x = 4 * (tile % TILE_COLUMNS) + 2;
            let y = 4 * (TILE_ROWS - 1 - tile / TILE_COLUMNS) + 2;
            let is_gone = picture.get_pixel(x, y).0 == [0; 3];
            assert_eq!(is_gone, weight(tile) == 1, "tile {tile}, bit {bit}");
        }
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn textures_of_each_format_are_the_right_way_up() {
    let texture = RgbImage::from_fn(16, 16, |_, y| {
        if y < 8 {
            Rgb([255, 0, 0])
        } else {
            Rgb([0, 0, 255])
        }
    });
    for extension in ["png", "jpg", "bmp", "tga"] {
        let folder = Folder::new();
        texture
            .save(folder.path(&format!("my skin.{extension}")))
            .unwrap();
        folder.write(
            "a.mtl",
            format!("newmtl skin\nmap_Kd C:\\art\\My Skin.{extension}\n"),
        );
        folder.write("a.obj", "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl skin\nf 1/1 2/2 3/3 4/4\n");
        folder.write(
            "input.toml",
            format!("{PLAIN_VIEW}\n[[mesh]]\nfile = 'a.obj'"),
        );
        let picture = folder.render("");
        let [top, bottom] = [16, 48].map(|y| {
            picture
                .get_pixel(32, y)
                .0
                .map(|part| (f32::from(part) / 153.0).round() as u8)
        });
        assert_eq!((top, bottom), ([1, 0, 0], [0, 0, 1]), "{extension}");
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn materials_and_lights_take_effect() {
    let centre = |sections: &str| {
        Folder::strip(&["a"], sections)
            .render("")
            .get_pixel(32, 32)
            .0
    };
    assert_eq!(centre(PLAIN_VIEW), [153; 3]);
    assert_eq!(
        centre(&format!(
            "{PLAIN_VIEW}\n[material.strip]\ncolor = [1, 0, 0]\nopacity = 0.4"
        )),
        [61, 0, 0]
    );
    assert_eq!(
        centre(&format!("{PLAIN_VIEW}\n[material.strip]\nhide = true")),
        [0; 3]
    );
    let lit_from = |z: i32| {
        centre(&format!(
            "[view]\nsize = [64, 64]\n[[light]]\ndirection = [0, 0, {z}]\ncolor = [0, 0, 1]"
        ))
    };
    let ([red, _, blue], [unlit_red, _, unlit_blue]) = (lit_from(1), lit_from(-1));
    assert!(red == unlit_red && blue > unlit_blue + 60);
}

#[test]
#[ignore = "needs OpenGL"]
fn frames_are_numbered_and_equal_single_pictures() {
    let folder = Folder::demo();
    folder.run("render data --size 96x96 --from 1 --to 2 --fps 4 -o frames/%04d.ppm");
    assert_eq!(
        folder.names("frames"),
        ["0000.ppm", "0001.ppm", "0002.ppm", "0003.ppm"]
    );
    assert_eq!(
        folder.picture("frames/0003.ppm"),
        folder.render("data --size 96x96 --time 1.75")
    );
    assert_ne!(
        folder.picture("frames/0003.ppm"),
        folder.picture("frames/0000.ppm")
    );
}

#[test]
#[ignore = "needs OpenGL"]
fn a_picture_too_large_for_one_canvas_is_drawn_in_tiles() {
    let folder = Folder::head("[view]\nshading = 'normals'");
    // Five times the size, so that the middle one of every five pixels is a pixel of the small
    // picture.
    let large = folder.render("--set happy=1 --size 4500x4000");
    let small = folder.render("--set happy=1 --size 900x800");
    let sampled = RgbImage::from_fn(900, 800, |x, y| *large.get_pixel(5 * x + 2, 5 * y + 2));
    let shifted = RgbImage::from_fn(900, 800, |x, y| {
        *large.get_pixel((5 * x + 7).min(4499), 5 * y + 2)
    });
    // Only anti-aliased edges differ, and far less than they would a pixel off.
    assert!(differing(&sampled, &small) < differing(&shifted, &small) / 2);
}

#[test]
#[ignore = "needs OpenGL"]
fn with_no_display_and_no_files_the_demo_is_previewed() {
    let folder = Folder::new();
    let (path, message) = finished(folder.command("").env("DISPLAY", ":/none"), 0);
    assert!(
        message.contains("no display") && !message.contains("panicked"),
        "{message}"
    );
    assert_eq!(image::open(path.trim()).unwrap().width(), 400);
    assert_eq!(folder.names("").len(), 1);
}

/// Counts the pixels of a material that is painted magenta for the purpose.
fn magenta(picture: &RgbImage) -> usize {
    picture
        .pixels()
        .filter(|Rgb([red, green, blue])| *red > 30 && *blue > 30 && *green == 0)
        .count()
}

#[test]
#[ignore = "needs OpenGL"]
fn closed_lids_hide_the_eyeballs_and_closed_lips_the_teeth() {
    let marked = |material: &str| {
        let folder = Folder::head(&format!(
            "[view]\nshading = 'classic'\nsize = [600, 600]\n[material.{material}]\ncolor = [1, 0, 1]"
        ));
        folder.write(
            "input.toml",
            folder.read("input.toml").replace("iris =", "# iris ="),
        );
        folder
    };
    let eyes = marked("eye");
    let teeth = marked("teeth");
    assert!(
        magenta(&eyes.render("")) > 1000
            && magenta(&teeth.render("--set happy=1 --set AU25=1")) > 300
    );
    for emotion in EMOTIONS {
        for gaze in [-25, 25] {
            assert_eq!(
                magenta(&eyes.render(&format!(
                    "--set {emotion}=1 --set AU45=1 --set gaze_pitch={gaze}"
                ))),
                0,
                "{emotion} {gaze}"
            );
        }
    }
    for closed in [
        "AU1", "happy", "sad", "anger", "AU14", "AU17", "AU24", "AU28",
    ] {
        assert_eq!(
            magenta(&teeth.render(&format!("--set {closed}=1"))),
            0,
            "{closed}"
        );
    }
}

/// The root of the mean squared difference, in levels.
fn rms_error(picture: &image::RgbImage, reference: &image::RgbImage) -> f64 {
    let pairs = picture.iter().zip(reference.iter());
    let squares = pairs.map(|(&a, &b)| f64::from(a.abs_diff(b)).powi(2));
    (squares.sum::<f64>() / picture.len() as f64).sqrt()
}

#[test]
#[ignore = "needs OpenGL"]
fn default_edges_are_nearer_to_four_samples_than_to_one() {
    let render = |view: &str, size: &str| {
        let folder = Folder::head(&format!("[view]\n{view}"));
        folder.render(&format!("--rest --set happy=1 --size {size}"))
    };
    let large = render("samples = 1", "2048x1536");
    let sixteen_samples = image::imageops::thumbnail(&large, 512, 384);
    let [one, default, four] = ["samples = 1", "", "samples = 4"]
        .map(|view| rms_error(&render(view, "512x384"), &sixteen_samples));
    println!("RMS error: {one:.2} with one sample, {default:.2} by default, {four:.2} with four");
    assert!(default < (one + four) / 2.0);
    assert_eq!(default == four, Driver::of_this_run() != Driver::Software);
}
