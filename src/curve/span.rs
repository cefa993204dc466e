//! A span of time, whose ends may be infinite.

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Span {
    pub first: f64,
    pub last: f64,
}

impl Span {
    pub const NEVER: Self = Self {
        first: f64::INFINITY,
        last: f64::NEG_INFINITY,
    };
    pub const ALWAYS: Self = Self {
        first: f64::NEG_INFINITY,
        last: f64::INFINITY,
    };

    pub fn at(time: f64) -> Self {
        Self {
            first: time,
            last: time,
        }
    }

    pub fn length(self) -> f64 {
        self.last - self.first
    }

    /// The time within the span that a loop of it has reached at `time`.
    pub fn wrap(self, time: f64) -> f64 {
        self.first + (time - self.first).rem_euclid(self.length())
    }

    /// The shortest span that covers all of these.
    pub fn union(spans: impl Iterator<Item = Self>) -> Self {
        spans.fold(Self::NEVER, |all, span| Self {
            first: all.first.min(span.first),
            last: all.last.max(span.last),
        })
    }
}
