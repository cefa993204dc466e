//! Reads each track's file, whatever its kind, and turns it into a layer.

use std::path::{Path, PathBuf};

use super::captures;
use super::clips::clip_layer;
use super::edits::{self, Selector};
use super::routed::RoutedColumns;
use crate::config::{Positive, TrackSpec};
use crate::curve::{Ease, Keys};
use crate::error::{Error, Result};
use crate::formats::media::sound::is_sound_file;
use crate::formats::model::{ModelFormat, unusable_file_error};
use crate::formats::take::TakeSettings;
use crate::load::assets::Assets;
use crate::load::capture::is_capture;
use crate::load::request::Request;
use crate::load::rig::PlacedModel;
use crate::model::Take;
use crate::rig::Rig;
use crate::scene::{Channels, Face, Layer, Rules, TrackSource};

/// The parts of the scene that are needed to map a track's columns to channels.
#[derive(Clone, Copy)]
pub struct TrackContext<'a> {
    pub assets: &'a Assets<'a>,
    pub rig: &'a Rig,
    pub face: &'a Face,
    pub channels: &'a Channels,
    pub rules: &'a Rules,
    pub models: &'a [PlacedModel],
}

/// One of the config's `[[track]]` sections. `section` is its index among them.
pub fn written_layer(
    section: usize,
    spec: &TrackSpec,
    context: TrackContext,
    selector: &Selector,
    warnings: &mut Vec<Error>,
) -> Result<Layer> {
    let assets = context.assets;
    let path = assets.find(&spec.file)?;
    let mut transcript = None;
    if let Some(written) = &spec.transcript {
        if !is_sound_file(assets.files, &path) {
            return Err(written.error("a transcript goes with a sound file"));
        }
        transcript = Some(assets.find(written)?);
    }
    let mut layer = if is_capture(assets.files, &path) {
        spec.file
            .check(|_| capture_layer(&path, spec, None, context, selector, warnings))?
    } else if let Some(written) = &spec.animation {
        return Err(written.error("`animation` goes with an FBX, a glTF or a .vrma"));
    } else {
        spec.file.check(|_| {
            load_track(
                &path,
                transcript.as_deref(),
                spec,
                context,
                selector,
                warnings,
            )
        })?
    };
    edits::trim::apply(spec, &mut layer, warnings)?;
    if let Some(source) = &mut layer.source {
        source.section = Some(section);
    }
    Ok(layer)
}

/// The tracks on the command line.
pub fn requested_layers(
    request: &Request,
    context: TrackContext,
    selector: &Selector,
    warnings: &mut Vec<Error>,
) -> Result<Vec<Layer>> {
    let is_a_sound = |path: &&PathBuf| is_sound_file(context.assets.files, path);
    let transcript = request.transcript.as_deref();
    if transcript.is_some() && request.tracks.iter().filter(is_a_sound).count() != 1 {
        return Err(Error::new(
            "--transcript goes with one sound file on the command line",
        ));
    }
    let spec = TrackSpec::default();
    let mut layers = Vec::new();
    for path in &request.tracks {
        layers.push(if is_capture(context.assets.files, path) {
            capture_layer(path, &spec, Some(request), context, selector, warnings)?
        } else {
            load_track(path, transcript, &spec, context, selector, warnings)?
        });
    }
    Ok(layers)
}

/// A character's file as a track. `request` is given if the track is on the command line.
fn capture_layer(
    path: &Path,
    spec: &TrackSpec,
    request: Option<&Request>,
    context: TrackContext,
    selector: &Selector,
    warnings: &mut Vec<Error>,
) -> Result<Layer> {
    if spec.gestures {
        return Err(Error::new("`gestures` goes with a sound file"));
    }
    let TrackContext {
        models,
        rig,
        face,
        channels,
        rules,
        ..
    } = context;
    let in_file = |error: Error| error.in_file(path);
    let capture = context.assets.capture(path)?;
    let chosen = captures::chosen_clips(&capture, spec, request, models).map_err(in_file)?;
    let clip = capture.performance(chosen).map_err(in_file)?;
    let (take, mut layer) =
        captures::bind(&capture, &clip, models, rig, channels).map_err(in_file)?;

    let mut own_warnings = take.warnings.clone();
    own_warnings.extend(request.and_then(|own| captures::guess_warning(&capture, path, own)));
    let moves_joints = !layer.rotations.is_empty() || !layer.curves.is_empty();
    let mut routed = RoutedColumns::default();
    if !take.columns.is_empty() {
        match RoutedColumns::new(&take, spec, face, channels, rules, &mut own_warnings) {
            Ok(columns) => routed = columns,
            Err(error) if moves_joints && spec.rename.is_empty() && spec.columns.is_none() => {
                own_warnings.push(error)
            }
            Err(error) => return Err(in_file(error)),
        }
    }
    warnings.extend(own_warnings.into_iter().map(in_file));
    layer.duration = take.duration;
    complete(layer, path, &take, routed, spec, selector, warnings)
}

fn load_track(
    path: &Path,
    transcript: Option<&Path>,
    spec: &TrackSpec,
    context: TrackContext,
    selector: &Selector,
    warnings: &mut Vec<Error>,
) -> Result<Layer> {
    let assets = context.assets;
    if let Some(error) = unusable_file_error(assets.files, path) {
        return Err(error);
    }
    if ModelFormat::of(assets.files, path).is_some() {
        let error = Error::new("this is a model with no animation, and not a take").in_file(path);
        return Err(error.help("name it under [[mesh]]"));
    }
    // A take that refers to joints by index plays on the first skeleton that accepts such takes.
    let skeleton = context
        .models
        .iter()
        .find(|model| model.accepts.numbered_joint_takes && !model.joints.is_empty());
    let settings = TakeSettings {
        fps: spec.fps.map(|Positive(fps)| fps),
        joint_count: skeleton.map(|model| model.joints.len()),
        exported_names: context.channels.exported_keys(),
    };
    let take = if is_sound_file(assets.files, path) {
        assets.speech(path, transcript)?
    } else {
        assets.take(path, settings)?
    };
    if spec.gestures && take.sound.is_none() {
        return Err(Error::new("`gestures` goes with a sound file"));
    }
    warnings.extend(take.warnings.iter().cloned());

    if let (Some(clip), Some(skeleton)) = (&take.joint_clip, skeleton) {
        let layer = clip_layer(clip, skeleton, context.rig, context.channels);
        let routed = RoutedColumns::default();
        return complete(layer, path, &take, routed, spec, selector, warnings);
    }
    let TrackContext {
        face,
        channels,
        rules,
        ..
    } = context;
    let in_file = |error: Error| error.in_file(path);
    let mut own_warnings = Vec::new();
    let routed = RoutedColumns::new(&take, spec, face, channels, rules, &mut own_warnings)
        .map_err(in_file)?;
    warnings.extend(own_warnings.into_iter().map(in_file));
    let mut layer = Layer {
        duration: take.duration,
        kind: routed.kind,
        sound: take.sound.clone(),
        ..Layer::default()
    };
    if !take.cues.is_empty() {
        layer.lip_seal = Some(Keys::new(take.lip_seal.clone(), Ease::Smooth));
    }
    complete(layer, path, &take, routed, spec, selector, warnings)
}

/// Edits a take, and adds its columns to the layer that has the rest of it.
fn complete(
    mut layer: Layer,
    path: &Path,
    take: &Take,
    mut routed: RoutedColumns,
    spec: &TrackSpec,
    selector: &Selector,
    warnings: &mut Vec<Error>,
) -> Result<Layer> {
    let (columns, routing) = (&routed.named.columns, &mut routed.routing);
    edits::apply(spec, take, columns, routing, &mut layer, selector, warnings)?;

    let in_file = |error: Error| error.in_file(path);
    let mut own_warnings = Vec::new();
    let curves = routed.curves(spec, selector.channels, &mut own_warnings);
    layer.curves.extend(curves.map_err(in_file)?);
    warnings.extend(own_warnings.into_iter().map(in_file));
    layer.source = Some(TrackSource {
        path: path.to_owned(),
        section: None,
        duration: layer.duration,
        words: take.words.clone(),
        unused_columns: routed.unused_columns.clone(),
    });
    Ok(layer)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use crate::files::Memory;
    use crate::load::{Loader, Request, Subject};
    use crate::model::Word;

    const RIG: &str = "[[mesh]]\nfile = 'head.obj'\ntargets = 'jawOpen.obj'\n";
    const HEAD: &[u8] = b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

    fn words_of(take: &[u8], keys: &str) -> Vec<Word> {
        let scene = format!("{RIG}[[track]]\nfile = 'take'\n{keys}");
        let files = Memory::new([
            ("input.toml", scene.as_bytes()),
            ("head.obj", HEAD),
            ("jawOpen.obj", HEAD),
            ("take", take),
            ("words.txt", include_bytes!("../../../examples/speech.txt")),
        ]);
        let request = Request::of(Subject::File("input.toml".into()));
        let scene = Loader::new(Arc::new(files)).load(&request).unwrap().scene;
        scene.timeline.tracks[0].source.clone().unwrap().words
    }

    #[test]
    fn a_transcripts_words_are_timed_by_the_sound() {
        let sound = include_bytes!("../../../examples/speech.ogg");
        let words = words_of(sound, "transcript = 'words.txt'\nfrom = 1");
        assert_eq!(words.len(), 16);
        // These are times of a p, a b or an m, by PocketSphinx's alignment.
        for (time, text) in [(0.52, "Maybe"), (2.8, "smile."), (6.47, "umbrella.")] {
            let word = words
                .iter()
                .find(|word| (word.start..word.end).contains(&time));
            assert_eq!(word.unwrap().text, text);
        }
    }

    #[test]
    fn pollys_and_papagayos_own_words_are_kept() {
        let polly = r#"{"time": 200, "type": "word", "value": "Pa"}
            {"time": 200, "type": "viseme", "value": "p"}
            {"time": 300, "type": "viseme", "value": "a"}
            {"time": 500, "type": "viseme", "value": "sil"}
            {"time": 900, "type": "viseme", "value": "sil"}"#;
        let papagayo =
            "lipsync version 1\na.wav\n10\n9\n1\nAnn\nPa\n1\nPa\n2\n4\n1\nPa 2 4 2\n2 MBP\n3 AI\n";
        for take in [polly, papagayo] {
            let [word] = &words_of(take.as_bytes(), "")[..] else {
                panic!("{take}");
            };
            assert_eq!((word.start, word.end, &*word.text), (0.2, 0.5, "Pa"));
        }
    }
}
