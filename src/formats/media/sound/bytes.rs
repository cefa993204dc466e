//! Reads a sound file at any offset without holding it in memory, and shows a part of it to a
//! container's reader as a file of its own.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex};

use memchr::memmem;

use crate::error::{Error, Result};
use crate::files::{Files, Stream};
use crate::model::ByteRun;
use crate::shared::locked;

/// An open file that several readers can use in turn.
#[derive(Clone)]
pub struct SharedFile {
    stream: Arc<Mutex<Box<dyn Stream>>>,
    pub length: u64,
}

impl SharedFile {
    pub fn open(files: &dyn Files, path: &Path) -> Result<Self> {
        let failed = |cause| Error::new(format!("cannot read this file: {cause}")).in_file(path);
        let mut stream = files.open(path).map_err(failed)?;
        Ok(Self {
            length: stream.seek(SeekFrom::End(0)).map_err(failed)?,
            stream: Arc::new(Mutex::new(stream)),
        })
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let mut stream = locked(&self.stream);
        stream.seek(SeekFrom::Start(offset))?;
        stream.read_exact(buffer)
    }
}

/// Looks at a file through a buffer. Bytes that cannot be read are treated as the file's end.
pub struct Scanner {
    file: SharedFile,
    buffer: Vec<u8>,
    buffer_start: u64,
}

impl Scanner {
    const BLOCK: usize = 1 << 16;

    pub fn new(file: SharedFile) -> Self {
        Self {
            file,
            buffer: Vec::new(),
            buffer_start: 0,
        }
    }

    pub fn length(&self) -> u64 {
        self.file.length
    }

    /// `count` bytes, or fewer at the end of the file.
    pub fn bytes(&mut self, at: u64, count: usize) -> &[u8] {
        let rest = self.buffered(at, count);
        &rest[..count.min(rest.len())]
    }

    pub fn array<const N: usize>(&mut self, at: u64) -> Option<[u8; N]> {
        self.bytes(at, N).try_into().ok()
    }

    pub fn has(&mut self, at: u64, text: &[u8]) -> bool {
        self.bytes(at, text.len()) == text
    }

    /// The first offset in `range` at which `needle` begins and which `confirm` accepts.
    pub fn find(
        &mut self,
        mut range: Range<u64>,
        needle: &[u8],
        mut confirm: impl FnMut(&mut Self, u64) -> bool,
    ) -> Option<u64> {
        while range.start < range.end {
            let rest = self.buffered(range.start, needle.len());
            let start_count = (rest.len().checked_sub(needle.len())? + 1) as u64;
            let start_count = start_count.min(range.end - range.start);
            let searched = &rest[..start_count as usize + needle.len() - 1];
            match memmem::find(searched, needle).map(|index| range.start + index as u64) {
                Some(at) if confirm(self, at) => return Some(at),
                Some(at) => range.start = at + 1,
                None => range.start += start_count,
            }
        }
        None
    }

    /// All that is in the buffer from `at` on, once it holds `count` bytes if the file does.
    fn buffered(&mut self, at: u64, count: usize) -> &[u8] {
        let left = self.length().saturating_sub(at);
        if left == 0 {
            return &[];
        }
        let buffer_end = self.buffer_start + self.buffer.len() as u64;
        if at < self.buffer_start || at + left.min(count as u64) > buffer_end {
            self.buffer_start = at;
            let size = left.min(count.max(Self::BLOCK) as u64);
            self.buffer.resize(size as usize, 0);
            if self.file.read_at(at, &mut self.buffer).is_err() {
                self.buffer.clear();
            }
        }
        &self.buffer[(at - self.buffer_start) as usize..]
    }
}

/// Runs of bytes, read as one file.
#[derive(Clone)]
pub struct PartView {
    file: SharedFile,
    /// Each run, after the offset in the view at which it ends.
    runs: Arc<[(u64, ByteRun)]>,
    position: u64,
}

impl PartView {
    pub fn new(file: SharedFile, runs: &[ByteRun]) -> Self {
        let with_ends = runs.iter().scan(0, |end, run| {
            *end += run.length();
            Some((*end, run.clone()))
        });
        Self {
            file,
            runs: with_ends.collect(),
            position: 0,
        }
    }

    fn length(&self) -> u64 {
        self.runs.last().map_or(0, |(end, _)| *end)
    }
}

impl Read for PartView {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let index = self.runs.partition_point(|(end, _)| *end <= self.position);
        let Some((end, run)) = self.runs.get(index) else {
            return Ok(0);
        };
        let left = end - self.position;
        let count = left.min(buffer.len() as u64) as usize;
        let buffer = &mut buffer[..count];
        match run {
            ByteRun::InFile(range) => self.file.read_at(range.end - left, buffer)?,
            ByteRun::Mended(bytes) => {
                buffer.copy_from_slice(&bytes[bytes.len() - left as usize..][..count]);
            }
        }
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for PartView {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::End(offset) => self.length().checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

impl Stream for PartView {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.length())
    }
}
