//! The body of a block that is split into planes, one for each byte position of its numbers.
//!
//! The idea is that of ZipNN (Hershcovitch and others, 2024): the bytes of a float's mantissa are
//! noise, and its exponent is not, but only a code of its own can tell.

use itertools::Itertools;

use super::Fault;
use super::kernels::Kernels;
use super::plain::{self, Kind, PlainDecoder, is_run};
use super::split::{Split, is_noise};

/// A plane's kind, and the length of its body in three bytes.
const HEADER_BYTES: usize = 4;
/// Between planes in memory, so that the same place in each does not fall in one cache set.
const GAP: usize = 64;

/// Appends the body for `block`, which has at least one byte for each plane.
pub(super) fn encode(
    kernels: Kernels,
    split: Split,
    block: &[u8],
    scratch: &mut Vec<u8>,
    output: &mut Vec<u8>,
) {
    let stride = block.len().div_ceil(split.width) + GAP;
    scratch.resize(scratch.len().max(stride * split.width), 0);
    let rooms = scratch.chunks_mut(stride).zip(split.sizes(block.len()));
    let mut planes = rooms.map(|(room, size)| &mut room[..size]).collect_vec();
    kernels.split(split, block, &mut planes);

    output.push(split.byte());
    for plane in planes {
        let start = output.len();
        output.extend([0; HEADER_BYTES]);
        let kind = if is_run(plane) {
            output.push(plane[0]);
            Kind::Run
        } else if is_noise(plane) {
            output.extend_from_slice(plane);
            Kind::Stored
        } else {
            plain::encode(kernels, (plane, &kernels.count(plane)), &[], output).0
        };
        let header = kind as u32 | ((output.len() - start - HEADER_BYTES) as u32) << 8;
        output[start..][..HEADER_BYTES].copy_from_slice(&header.to_le_bytes());
    }
}

/// Appends the `size` bytes that `body` stands for, or nothing on a fault.
pub(super) fn decode(
    decoder: &mut PlainDecoder,
    size: usize,
    mut body: &[u8],
    scratch: &mut Vec<u8>,
    output: &mut Vec<u8>,
) -> Result<(), Fault> {
    let too_short = Fault::BadSizes { size, body: body.len() };
    let split = Split::from_byte(*body.split_off_first().ok_or(too_short)?)?;
    if size < split.width {
        return Err(too_short);
    }
    // A stored plane is joined from where it lies; any other has a range of the scratch.
    let mut places = Vec::with_capacity(split.width);
    scratch.clear();
    for plane_size in split.sizes(size) {
        let (&header, rest) = body.split_first_chunk().ok_or(Fault::PlaneOutOfRange)?;
        let (kind, length) =
            (Kind::from_byte(header[0])?, (u32::from_le_bytes(header) >> 8) as usize);
        let own;
        (own, body) = rest.split_at_checked(length).ok_or(Fault::PlaneOutOfRange)?;
        kind.check_sizes(plane_size, length)?;
        let start = scratch.len();
        if kind != Kind::Stored {
            decoder.decode(kind, plane_size, own, scratch)?;
        }
        places.push(((kind == Kind::Stored).then_some(own), start..scratch.len()));
        scratch.extend([0; GAP]);
    }
    if !body.is_empty() {
        return Err(Fault::PlaneOutOfRange);
    }
    let planes =
        places.into_iter().map(|(stored, range)| stored.unwrap_or(&scratch[range])).collect_vec();
    decoder.kernels.join(split, &planes, size, output);
    Ok(())
}
