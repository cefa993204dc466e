//! Smooths noisy keys, such as a face tracker's, with a moving average.
//!
//! The window is triangular: a key's weight falls linearly from the middle to the ends. So each
//! half follows from prefix sums, and a wide window takes no longer than a narrow one.

use glam::DVec2;

use super::keys::Key;

/// The totals start afresh after this many windows, or rounding would build up over a long take.
const WINDOWS_PER_BLOCK: f64 = 4.0;

/// Replaces each key's value by the mean over a window of `seconds`, weighted towards its middle.
/// The window is centred on the key, so nothing lags. The keys must be in order of time.
pub fn moving_average(keys: &[Key], seconds: f64) -> Vec<Key> {
    let radius = seconds / 2.0;
    if radius == 0.0 {
        return keys.to_vec();
    }
    let mut smoothed = Vec::with_capacity(keys.len());
    while let Some(first) = keys.get(smoothed.len()) {
        let end = first.time + WINDOWS_PER_BLOCK * seconds;
        let nearby = keys_between(keys, first.time - radius, end + radius);
        let position_of = |key: &Key| (key.time - first.time) / radius;
        let totals = RunningTotals::new(nearby, position_of);
        for key in keys_between(keys, first.time, end) {
            smoothed.push(Key::new(key.time, totals.mean_around(position_of(key))));
        }
    }
    smoothed
}

fn keys_between(keys: &[Key], start: f64, end: f64) -> &[Key] {
    let first = keys.partition_point(|key| key.time < start);
    &keys[first..keys.partition_point(|key| key.time <= end)]
}

/// Prefix sums over a block of keys. Each x sums the keys' values, and each y counts the keys.
struct RunningTotals {
    /// Each key's time from the start of the block, in half windows.
    positions: Vec<f64>,
    /// The sum over the keys before each index.
    sums: Vec<DVec2>,
    /// The same sums, with each key's part multiplied by its position.
    moments: Vec<DVec2>,
}

impl RunningTotals {
    fn new(keys: &[Key], position_of: impl Fn(&Key) -> f64) -> Self {
        let positions: Vec<f64> = keys.iter().map(position_of).collect();
        let mut sums = vec![DVec2::ZERO];
        let mut moments = vec![DVec2::ZERO];
        for (index, key) in keys.iter().enumerate() {
            let part = DVec2::new(key.value, 1.0);
            sums.push(sums[index] + part);
            moments.push(moments[index] + positions[index] * part);
        }
        Self {
            positions,
            sums,
            moments,
        }
    }

    /// `middle` is the position of one of the keys.
    fn mean_around(&self, middle: f64) -> f64 {
        let [first, peak, end] = [middle - 1.0, middle, middle + 1.0]
            .map(|limit| self.positions.partition_point(|&at| at < limit));
        let rising = self.moment_about(middle - 1.0, first, peak);
        let falling = -self.moment_about(middle + 1.0, peak, end);
        let weighted = rising + falling;
        weighted.x / weighted.y
    }

    /// The sum over some keys, each weighted by how far it lies after `pivot`.
    fn moment_about(&self, pivot: f64, first: usize, end: usize) -> DVec2 {
        (self.moments[end] - self.moments[first]) - pivot * (self.sums[end] - self.sums[first])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mean_by_definition(keys: &[Key], middle: f64, seconds: f64) -> f64 {
        let weight = |key: &Key| (1.0 - 2.0 * (key.time - middle).abs() / seconds).max(0.0);
        let weighted_sum: f64 = keys.iter().map(|key| weight(key) * key.value).sum();
        weighted_sum / keys.iter().map(weight).sum::<f64>()
    }

    #[test]
    fn every_width_of_window_gives_the_weighted_mean() {
        // Uneven times, some of them equal, late in a long take.
        let time = |index: u32| 1e5 + f64::from(index - index % 5 % 2) / 60.0;
        let key = |index: u32| Key::new(time(index), f64::from(index * 7 % 11));
        let keys: Vec<Key> = (0..3000).map(key).collect();
        for seconds in [1e-12, 1.0 / 30.0, 0.1, 3.0, 45.0, 1e12] {
            let smoothed = moving_average(&keys, seconds);
            assert_eq!(smoothed.len(), keys.len());
            for (key, original) in smoothed.iter().zip(&keys).step_by(7) {
                let expected = mean_by_definition(&keys, original.time, seconds);
                assert!((key.value - expected).abs() < 1e-9, "{seconds} s");
            }
        }
    }

    #[test]
    fn a_channel_that_has_come_to_rest_is_exactly_zero() {
        let keys: Vec<Key> = (0..40)
            .map(|index| Key::new(f64::from(index) / 30.0, if index < 10 { 0.7 } else { 0.0 }))
            .collect();
        let smoothed = moving_average(&keys, 0.2);
        assert!(smoothed[11].value > 0.0);
        assert!(smoothed[14..].iter().all(|key| key.value == 0.0));
    }
}
