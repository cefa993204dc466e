//! Writes the report as one HTML page, with its style and pictures inside it and no script.
//!
//! All that comes from the rig goes through [`text`] or [`prose`], so a name is never markup.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use itertools::Itertools;

use super::pictures::{Figure, Picture, Pictures, Ring, jaw_opened_for};
use super::report::Report;
use crate::console::as_line;
use crate::faults::Fault;
use crate::files;
use crate::load::{LoadedScene, Provenance};
use crate::model::Credits;
use crate::scene::Scene;

const STYLE: &str = include_str!("report.css");
/// The browser itself then refuses to run or fetch anything.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

pub fn page(loaded: &LoadedScene, report: &Report, pictures: &Pictures) -> String {
    let title = text(&title(&loaded.provenance));
    let count = counted(report.faults.len(), "fault");
    let sections = [
        header(&title, report, &pictures.portrait),
        faults(&report.faults, &pictures.faults),
        all_repairs(&report.repairs),
        shapes(&loaded.scene, &report.faults, &pictures.shapes),
    ];
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}: {count}</title>
<style>
{STYLE}</style>
</head>
<body>
{}
<footer>Made by <code>player check</code> {}.</footer>
</body>
</html>
"#,
        sections.join("\n"),
        env!("CARGO_PKG_VERSION"),
    )
}

/// The page is for other people, so it names the model and none of the user's folders.
fn title(provenance: &Provenance) -> String {
    match provenance.mesh_files.first() {
        Some(file) => files::name(file.written.as_str().as_ref()),
        None => files::name(&provenance.scene_file),
    }
}

fn header(title: &str, report: &Report, portrait: &Picture) -> String {
    let vertex_count = report.meshes.iter().map(|mesh| mesh.vertices);
    let contents = [
        format!(
            r##"<a href="#shapes">{}</a>"##,
            counted(report.targets.len(), "shape")
        ),
        counted(report.meshes.len(), "mesh"),
        counted(vertex_count.sum(), "vertex"),
    ];
    let notes = report.unchecked.iter();
    format!(
        "<header>\n{}\n<div>\n<h1>{title}</h1>\n{}\n<p>{}</p>\n{}{}</div>\n</header>",
        image(portrait, "The head at rest"),
        verdict(report),
        contents.join(" · "),
        report.credits.iter().map(credits).join(""),
        notes.map(|note| aside(&prose(note))).join(""),
    )
}

fn verdict(
    Report {
        faults, unchecked, ..
    }: &Report,
) -> String {
    if faults.is_empty() && !unchecked.is_empty() {
        return r#"<p class="verdict">No faults were found in what could be checked.</p>"#
            .to_owned();
    }
    if faults.is_empty() {
        return r#"<p class="verdict sound">No faults were found.</p>"#.to_owned();
    }
    let mut verdict = counted(faults.len(), "fault");
    let curable = faults.iter().filter(|fault| !fault.repairs.is_empty());
    let curable_count = curable.count();
    if curable_count > 0 {
        verdict += &format!(r##", {curable_count} with <a href="#repair">a repair</a>"##);
    }
    format!(r#"<p class="verdict">{verdict}</p>"#)
}

fn credits(credits: &Credits) -> String {
    let fields = [
        ("Title", &credits.title),
        ("Author", &credits.author),
        ("Licence", &credits.licence),
    ];
    let stated = fields.iter().filter(|(_, value)| !value.is_empty());
    let mut stated = stated.map(|(label, value)| format!("{label}: {}", text(value)));
    aside(&stated.join(" · "))
}

fn faults(faults: &[Fault], figures: &[Vec<Figure>]) -> String {
    if faults.is_empty() {
        return String::new();
    }
    let mut html = "<h2>Faults</h2>\n<ol class=\"index\">\n".to_owned();
    for (number, fault) in (1..).zip(faults) {
        let (link, names) = (link_to(number, fault.kind.title()), first_names(fault));
        html += &format!("<li>{link} <span>{}</span></li>\n", text(&names));
    }
    html += "</ol>\n";
    for ((number, fault), figures) in (1..).zip(faults).zip(figures) {
        html += &article(number, fault, figures);
    }
    html
}

fn first_names(fault: &Fault) -> String {
    const MAX_NAMES: usize = 2;
    let names = fault.targets.iter().take(MAX_NAMES).join(", ");
    match fault.targets.len().saturating_sub(MAX_NAMES) {
        0 => names,
        more => format!("{names} and {more} more"),
    }
}

fn article(number: usize, fault: &Fault, figures: &[Figure]) -> String {
    let mut html = format!(
        "<article id=\"fault-{number}\">\n<h3><b>{number}</b> {}</h3>\n<p>{}</p>\n",
        fault.kind.title(),
        prose(&fault.message),
    );
    if !figures.is_empty() {
        let figures = figures.iter().map(figure).join("\n");
        html += &format!("<div class=\"figures\">\n{figures}\n</div>\n");
    }
    html += &format!("<p>{}</p>\n", prose(&fault.advice));
    if !fault.repairs.is_empty() {
        html += &repair_section(&fault.repairs);
    }
    html + "</article>\n"
}

fn figure(figure: &Figure) -> String {
    format!(
        "<figure><div>{}{}</div><figcaption>{}</figcaption></figure>",
        image(&figure.picture, &figure.caption.replace('`', "")),
        figure.ring.as_ref().map(ring).unwrap_or_default(),
        prose(&figure.caption),
    )
}

fn ring(Ring { center, radius }: &Ring) -> String {
    let circle = format!(
        r#"cx="{:.3}" cy="{:.3}" r="{radius:.3}""#,
        center.x, center.y
    );
    format!(r#"<svg viewBox="0 0 1 1" aria-hidden="true"><circle {circle}/></svg>"#)
}

fn all_repairs(lines: &[String]) -> String {
    if lines.is_empty() {
        return String::new();
    }
    format!(
        "<h2 id=\"repair\">All the repairs</h2>\n\
         <p>Put these lines in the scene's <code>input.toml</code>. Each replaces any there that has the same name. \
         They change no model file.</p>\n{}",
        repair_section(lines)
    )
}

fn repair_section(lines: &[String]) -> String {
    let lines = lines.iter().map(|line| text(line)).join("\n");
    format!("<pre>[repair]\n{lines}</pre>\n")
}

fn shapes(scene: &Scene, faults: &[Fault], pictures: &[[Picture; 2]]) -> String {
    let rig = &scene.rig;
    let mut html = "<h2 id=\"shapes\">Shapes</h2>\n".to_owned();
    if rig.targets.is_empty() {
        return html + "<p>This rig has no shapes.</p>";
    }
    html += "<p>Each shape is shown alone at full weight, and then coloured by how far it moves \
             each point: <span class=\"scale\"></span> from not at all to its furthest.</p>\n";
    if pictures.len() < rig.targets.len() {
        let count = counted(rig.targets.len() - pictures.len(), "shape");
        html += &aside(&format!(
            "To keep this file small, pictures are left out for the last {count}."
        ));
    }
    html += "<div class=\"shapes\">\n";
    for target in 0..rig.targets.len() {
        html += &shape(scene, target, faults, pictures.get(target));
    }
    html + "</div>"
}

fn shape(
    scene: &Scene,
    target: usize,
    faults: &[Fault],
    pictures: Option<&[Picture; 2]>,
) -> String {
    let name = &scene.rig.targets.keys()[target];
    let mut caption = format!("<code>{}</code>", text(name));
    if target >= scene.rig.first_borrowed_target() {
        caption += " <span>borrowed</span>";
    }
    if let Some(jaw) = jaw_opened_for(scene, target) {
        caption += &format!(" <span>with {}</span>", text(&scene.channels[jaw].name));
    }
    let mut class = "";
    for (number, fault) in (1..).zip(faults) {
        if fault.targets.contains(name) {
            caption += &link_to(number, &format!("<b>{number}</b> {}", fault.kind.title()));
            class = r#" class="faulty""#;
        }
    }
    let images = pictures.map_or(String::new(), |[shape, heat]| {
        image(shape, name) + &image(heat, &format!("What {name} moves"))
    });
    format!("<figure{class}><div>{images}</div><figcaption>{caption}</figcaption></figure>\n")
}

fn link_to(fault_number: usize, html: &str) -> String {
    format!(r##"<a href="#fault-{fault_number}">{html}</a>"##)
}

fn aside(html: &str) -> String {
    format!("<p class=\"aside\">{html}</p>\n")
}

fn image(Picture { jpeg, side }: &Picture, description: &str) -> String {
    format!(
        r#"<img alt="{}" width="{side}" height="{side}" src="data:image/jpeg;base64,{}">"#,
        text(description),
        STANDARD.encode(jpeg),
    )
}

/// A sentence with its names, which are in backticks, set as code.
fn prose(sentence: &str) -> String {
    let mut html = String::new();
    for (part, is_a_name) in sentence.split('`').zip([false, true].into_iter().cycle()) {
        if is_a_name {
            html += &format!("<code>{}</code>", text(part));
        } else {
            html += &text(part);
        }
    }
    html
}

/// Makes any text safe both between tags and in a quoted attribute.
fn text(plain: &str) -> String {
    html_escape::encode_quoted_attribute(&as_line(plain)).into_owned()
}

fn counted(count: usize, noun: &str) -> String {
    match (count, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "mesh") => format!("{count} meshes"),
        (_, "vertex") => format!("{count} vertices"),
        _ => format!("{count} {noun}s"),
    }
}
