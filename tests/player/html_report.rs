//! `check -o report.html`: one page with a picture of each fault and of every shape.

use base64::Engine;
use image::RgbImage;

use crate::support::*;

/// The pictures in a part of a page.
fn pictures(html: &str) -> Vec<RgbImage> {
    let decode = |rest: &str| {
        let (data, _) = rest.split_once('"').unwrap();
        let jpeg = base64::engine::general_purpose::STANDARD.decode(data);
        image::load_from_memory(&jpeg.unwrap()).unwrap().into_rgb8()
    };
    let sources = html.split("src=\"data:image/jpeg;base64,").skip(1);
    sources.map(decode).collect()
}

/// The fraction of a picture that has the red or the yellow of a heat map.
pub fn hot_share(picture: &RgbImage) -> f64 {
    let is_hot = |[red, _, blue]: [u8; 3]| red > 130 && blue < red / 5 * 2;
    let hot = picture.pixels().filter(|pixel| is_hot(pixel.0));
    hot.count() as f64 / picture.pixels().len() as f64
}

fn between<'a>(page: &'a str, start: &str, end: &str) -> &'a str {
    page.split_once(start).unwrap().1.split_once(end).unwrap().0
}

#[test]
#[ignore = "needs OpenGL"]
fn a_fault_under_the_hair_is_pictured_and_its_shape_is_marked() {
    let folder = Folder::demo();
    let rest = vectors(&folder.path("data/head.obj"), "v");
    let mut shape = vectors(&folder.path("data/shapes/mouthFunnel.obj"), "v");
    for (point, rest) in shape.iter_mut().zip(rest) {
        if rest.distance([3.0, 4.4, -7.3].into()) < 2.0 {
            point.z -= 0.5;
        }
    }
    let lines = shape.iter().map(|p| format!("v {} {} {}\n", p.x, p.y, p.z));
    folder.write("data/shapes/mouthFunnel.obj", String::from_iter(lines));

    let (json, _) = finished(&mut folder.command("check --json --strict -o r.html"), 1);
    let report: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(report["faults"].as_array().unwrap().len(), 1);
    let page = folder.read("r.html");
    assert!(page.len() < 3_000_000, "{} bytes", page.len());

    let fault = between(&page, "<article", "</article>");
    assert!(fault.contains("Stray motion") && fault.contains("<circle"));
    assert!(fault.contains("[repair]\nmouthFunnel = { erase"));
    let [_, closer, posed, neutral] = &pictures(fault)[..] else {
        panic!("a small fault has four pictures");
    };
    assert!(hot_share(closer) > 0.05, "{}", hot_share(closer));
    assert!(differing(posed, neutral) > 500);

    let shapes = between(&page, "id=\"shapes\"", "<footer>");
    let target_count = report["targets"].as_array().unwrap().len();
    assert_eq!(pictures(shapes).len(), 2 * target_count);
    assert_eq!(shapes.matches("class=\"faulty\"").count(), 1);
    let marked = between(shapes, "class=\"faulty\"", "</figure>");
    assert!(marked.contains("<code>mouthFunnel</code>") && marked.contains("#fault-1"));
    assert!(hot_share(&pictures(marked)[1]) > 0.005);
}

#[test]
#[ignore = "needs OpenGL"]
fn names_from_the_rig_stay_text_and_nothing_is_fetched() {
    let folder = Folder::strip(&["a"], "");
    folder.write(
        "input.toml",
        r#"[[mesh]]
        file = 'strip.obj'
        [mesh.targets]
        '<script>alert(1)</script>' = 'shapes/a.obj'
        '" onload="x`<iframe>&amp;' = 'shapes/a.obj'
        "#,
    );
    folder.run("check -o report.html");
    let page = folder.read("report.html");
    assert!(page.contains("Two shapes are the same"));
    assert!(page.contains("<code>&lt;script&gt;alert(1)&lt;/script&gt;</code>"));
    assert!(page.contains("<code>&quot; onload=&quot;x`&lt;iframe&gt;&amp;amp;</code>"));
    for markup in ["<script", "<iframe", "onload=\"", "url(", "<link"] {
        assert!(!page.contains(markup), "{markup}");
    }
    let count = |text| page.matches(text).count();
    assert_eq!(count("src="), count("src=\"data:"));
    assert_eq!(count("href="), count("href=\"#"));
}

#[test]
#[ignore = "needs OpenGL"]
fn a_sound_rig_passes_strictly_and_its_page_names_no_folder() {
    let folder = Folder::strip(&[], "");
    let model = folder.path("strip.obj").display().to_string();
    let (text, _) = folder.run(&format!("check {model} --strict -o REPORT.HTM"));
    assert_eq!(text, folder.run(&format!("check {model}")).0);
    let page = folder.read("REPORT.HTM");
    assert!(page.contains("<h1>strip.obj</h1>") && page.contains("No faults were found."));
    assert!(!page.contains(folder.path("").to_str().unwrap()));
}

#[test]
fn another_extension_is_refused() {
    let folder = Folder::strip(&["a"], "");
    let (_, message) = finished(&mut folder.command("check -o report.pdf"), 2);
    assert!(message.contains("end the name in .html"), "{message}");
}

#[test]
#[cfg(unix)]
fn the_report_replaces_no_file_of_the_scene() {
    let folder = Folder::strip(&["a"], "");
    let mesh = folder.read("strip.obj");
    std::os::unix::fs::symlink("strip.obj", folder.path("report.html")).unwrap();
    folder.fails("check -o report.html", &["report.html"]);
    assert_eq!(folder.read("strip.obj"), mesh);
}
