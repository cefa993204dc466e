//! The arguments that split a set of pictures or clips among several runs.

use std::path::Path;

#[derive(clap::Args, Clone, Copy, Default)]
pub struct ShareArgs {
    /// Split the work among N runs: write only every Nth file, starting with the Kth (from 1)
    #[arg(long, value_name = "K/N", value_parser = parse_shard)]
    shard: Option<Shard>,
    /// Skip files that are already written, to resume an interrupted run
    #[arg(long)]
    pub skip_existing: bool,
}

#[derive(Clone, Copy)]
struct Shard {
    /// Counted from 0.
    index: usize,
    count: usize,
}

impl ShareArgs {
    pub fn is_used(self) -> bool {
        self.shard.is_some() || self.skip_existing
    }

    /// Whether this run is to write the file at `path`, which is at `index` in the whole set.
    pub fn includes(self, index: usize, path: &Path) -> bool {
        let is_in_shard = self
            .shard
            .is_none_or(|shard| index % shard.count == shard.index);
        is_in_shard && !(self.skip_existing && path.exists())
    }
}

fn parse_shard(text: &str) -> Result<Shard, &'static str> {
    if let Some((number, count)) = text.split_once('/')
        && let (Ok(number), Ok(count)) = (number.parse::<usize>(), count.parse::<usize>())
        && (1..=count).contains(&number)
    {
        return Ok(Shard {
            index: number - 1,
            count,
        });
    }
    Err("write K/N with K from 1 to N, as in 2/8")
}
