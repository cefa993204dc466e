//! Time in, pose out: a pure function of the scene, the time and the overrides.

mod drive;
mod fade;
mod idle;
mod look_at;
mod overrides;
mod pose;
mod rules;
mod shape;
mod toon;
mod units;

pub use drive::driven;
pub use fade::Fade;
pub use overrides::{Named, Overrides};
pub use pose::Pose;
pub use toon::ToonEye;

use crate::scene::{ChannelId, Scene};

type Step<'a> = &'a dyn Fn(&Scene, &mut [f32]);

pub fn pose(scene: &Scene, time: f64, overrides: &Overrides) -> Pose {
    let mut values = resolve(scene, time, overrides);
    rules::apply(scene, &mut values);
    Pose::new(scene, values)
}

/// Every channel's value, once emotions have become action units and those have become targets, but before the
/// scene's rules adjust those.
pub fn resolve(scene: &Scene, time: f64, overrides: &Overrides) -> Vec<f32> {
    let held: Vec<_> = overrides::known(scene, &overrides.held).collect();
    let mut values = driven(scene, time, overrides);
    let look = |scene: &Scene, values: &mut [f32]| {
        look_at::point(scene, overrides)
            .into_iter()
            .for_each(|point| look_at::turn_eyes(scene, point, values))
    };
    let steps: [Step; 5] = [
        &units::expand_emotions,
        &units::sum_sides,
        &units::aim,
        &look,
        &shape::targets,
    ];
    for step in steps {
        hold(&held, &mut values);
        step(scene, &mut values);
    }
    hold(&held, &mut values);
    values
}

fn hold(held: &[(ChannelId, f32)], values: &mut [f32]) {
    held.iter()
        .for_each(|&(channel, value)| values[channel] = value);
}

/// The warnings that playing a scene this way deserves: one for each emotion or unit in use that the rig lacks.
pub fn lacks(scene: &Scene, overrides: &Overrides) -> Vec<crate::error::Error> {
    let curves = scene
        .layers
        .iter()
        .take(1)
        .flat_map(|play| &play.curves)
        .map(|(channel, _)| *channel);
    let steps = scene
        .sequence
        .steps
        .iter()
        .flat_map(|step| &step.pose)
        .map(|(channel, _)| *channel);
    let set: Vec<_> = overrides::known(scene, &overrides.set).collect();
    let played = curves
        .chain(steps)
        .filter(|channel| !overrides.rest && !set.iter().any(|(replaced, _)| replaced == channel));
    let in_use = played.chain(
        set.iter()
            .filter(|(_, value)| *value != 0.0)
            .map(|(channel, _)| *channel),
    );
    in_use
        .collect::<indexmap::IndexSet<_>>()
        .into_iter()
        .filter_map(|channel| scene.lack(channel))
        .collect()
}

/// A warning that tracks which were asked for will not play.
pub fn ignored_tracks_warning(scene: &Scene, overrides: &Overrides) -> Option<crate::error::Error> {
    if !overrides.rest || scene.request.tracks.is_empty() {
        return None;
    }
    Some(
        crate::error::Error::new("--rest ignores tracks too")
            .help("to play one alone, comment out [play]'s lines"),
    )
}
