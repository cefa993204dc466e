//! Smooths noisy keys, such as a face tracker's, with a moving average.

use super::keys::Key;

/// A window with more is sampled, so that the time does not grow with the square of a take's
/// length. At 60 a second, this is over half a minute.
const MOST_KEYS: usize = 2048;

/// Replaces each key's value by the mean over a window of `seconds`, weighted towards its middle.
/// The window is centred on the key, so nothing lags. The keys must be in order of time.
pub fn moving_average(keys: &[Key], seconds: f64) -> Vec<Key> {
    if seconds == 0.0 {
        return keys.to_vec();
    }
    keys.iter()
        .map(|key| Key {
            time: key.time,
            value: mean_around(keys, key.time, seconds),
        })
        .collect()
}

fn mean_around(keys: &[Key], middle: f64, seconds: f64) -> f64 {
    let first_inside = keys.partition_point(|key| key.time < middle - seconds / 2.0);
    let end = keys.partition_point(|key| key.time <= middle + seconds / 2.0);
    let inside = &keys[first_inside..end];
    let mut weighted_sum = 0.0;
    let mut total_weight = 0.0;
    for key in inside
        .iter()
        .step_by(inside.len().div_ceil(MOST_KEYS).max(1))
    {
        let weight = 1.0 - 2.0 * (key.time - middle).abs() / seconds;
        weighted_sum += weight * key.value;
        total_weight += weight;
    }
    weighted_sum / total_weight
}
