//! A slow, plain decoder that follows docs/format.md line by line, and shares no code with ours.

use std::collections::HashMap;

pub fn crc32(bytes: &[u8]) -> u32 {
    let step = |crc: u32, _| if crc & 1 == 1 { crc >> 1 ^ 0xedb8_8320 } else { crc >> 1 };
    !bytes.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), step))
}

pub fn checksum(index: u64, header_and_body: &[u8]) -> [u8; 4] {
    crc32(&[&index.to_le_bytes(), header_and_body].concat()).to_le_bytes()
}

pub fn number(bytes: &[u8]) -> usize {
    bytes.iter().rev().fold(0, |number, &byte| number * 256 + usize::from(byte))
}

fn require(holds: bool) -> Option<()> {
    holds.then_some(())
}

/// The contents, or `None` for any error.
pub fn decode(mut input: &[u8]) -> Option<Vec<u8>> {
    let mut output = Vec::new();
    loop {
        input = input.strip_prefix(b"\x89HUF\x01")?;
        let mut checksums = Vec::new();
        for index in 0.. {
            let header = input.get(..8)?;
            let size = number(&header[2..5]);
            let block = input.split_off(..8 + number(&header[5..8]))?;
            let stored = input.split_off(..4)?;
            require(header[1] == index as u8 && stored == checksum(index, block))?;
            match (header[0], size, &block[8..]) {
                (0, 0, body) if body == crc32(&checksums).to_le_bytes() => break,
                (kind, _, body) => output.extend(any_body(kind, size, body)?),
            }
            checksums.extend(stored);
        }
        if input.is_empty() {
            return Some(output);
        }
    }
}

fn any_body(kind: u8, size: usize, body: &[u8]) -> Option<Vec<u8>> {
    match (kind, size, body.len()) {
        (4, 1..=131_072, ..=131_072) => planes(body, size),
        (5, 16..=131_072, ..=131_072) => sparse(body, size),
        _ => plain(kind, size, body),
    }
}

fn part(body: &mut &[u8], size: usize, kinds: &[u8]) -> Option<Vec<u8>> {
    let header = body.split_off(..4)?;
    require(kinds.contains(&header[0]))?;
    any_body(header[0], size, body.split_off(..number(&header[1..]))?)
}

fn sparse(mut body: &[u8], size: usize) -> Option<Vec<u8>> {
    let (width, lead) = (number(body.split_off(..1)?), number(body.split_off(..1)?));
    require(width <= 16 && lead < width && lead + width <= size)?;
    let count = (size - lead) / width;
    let mut bytes = body.split_off(..lead)?.to_vec();
    let tail = body.split_off(..(size - lead) % width)?;
    let bitmap = part(&mut body, count.div_ceil(8), &[1, 2, 3, 5])?;
    let bits: Vec<u8> =
        bitmap.iter().flat_map(|byte| (0..8).map(move |at| byte >> at & 1)).collect();
    require(!bits[count..].contains(&1))?;
    let numbers = match bits.iter().filter(|&&bit| bit == 1).count() {
        0 => Vec::new(),
        marked => part(&mut body, marked * width, &[1, 2, 3, 4])?,
    };
    let mut numbers = numbers.chunks(width);
    for &bit in &bits[..count] {
        bytes.extend(if bit == 1 { numbers.next()? } else { &[0; 16][..width] });
    }
    bytes.extend(tail);
    body.is_empty().then_some(bytes)
}

fn plain(kind: u8, size: usize, body: &[u8]) -> Option<Vec<u8>> {
    match (kind, size, body) {
        (1, 1..=131_072, _) if body.len() == size => Some(body.into()),
        (2, 1..=131_072, &[byte]) => Some(vec![byte; size]),
        (3, 1..=131_072, _) if body.len() <= 131_072 => coded(body, size),
        _ => None,
    }
}

fn planes(mut body: &[u8], size: usize) -> Option<Vec<u8>> {
    let layout = *body.split_off_first()?;
    let (width, mut bytes) = (usize::from(layout % 128), vec![0; size]);
    require((2..=16).contains(&width) && size >= width)?;
    for plane in 0..width {
        let places: Vec<usize> = (plane..size).step_by(width).collect();
        let decoded = part(&mut body, places.len(), &[1, 2, 3])?;
        places.iter().zip(decoded).for_each(|(&place, byte)| bytes[place] = byte);
    }
    require(body.is_empty())?;
    let unrotated = |place: usize| bytes[place] / 2 + bytes[(place + 1) % size] % 2 * 128;
    Some(if layout >= 128 { (0..size).map(unrotated).collect() } else { bytes })
}

fn coded(mut body: &[u8], size: usize) -> Option<Vec<u8>> {
    let codewords = codewords(&lengths(&mut body)?);
    let mut sizes = body.split_off(..10)?.chunks(2).map(number);
    let mut output = Vec::new();
    for _ in 0..6 {
        let stream = body.split_off(..sizes.next().unwrap_or(body.len()))?;
        let mut bits =
            stream.iter().flat_map(|byte| (0..8).rev().map(move |bit| u32::from(byte >> bit & 1)));
        let mut segment = Vec::new();
        while segment.len() < size.div_ceil(6).min(size - output.len()) {
            let mut codeword = (0, 0);
            while !codewords.contains_key(&codeword) {
                codeword = (codeword.0 + 1, codeword.1 * 2 + bits.next()?);
            }
            segment.push(codewords[&codeword]);
        }
        let padding: Vec<u32> = bits.collect();
        require(padding.len() < 8 && !padding.contains(&1))?;
        output.extend(segment.iter().rev());
    }
    Some(output)
}

pub fn lengths(body: &mut &[u8]) -> Option<Vec<u8>> {
    let mut nibbles = body.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    let sum = |lengths: &[u8]| {
        lengths.iter().filter(|&&length| length > 0).map(|length| 1 << (11 - length)).sum::<u32>()
    };
    let mut lengths: Vec<u8> = Vec::new();
    while sum(&lengths) < 2048 {
        let last = lengths.last().copied().unwrap_or(0);
        match nibbles.next()? {
            length @ 0..=11 => lengths.push(length),
            15 => {
                lengths.extend(vec![last; 5 + usize::from(nibbles.next()? * 16 + nibbles.next()?)])
            }
            repeat => lengths.extend(vec![last; usize::from(repeat) - 10]),
        }
        require(lengths.len() <= 256)?;
    }
    *body = &body[body.len() - nibbles.count() / 2..];
    (sum(&lengths) == 2048).then_some(lengths)
}

/// The byte for each codeword's length and value.
fn codewords(lengths: &[u8]) -> HashMap<(u8, u32), u8> {
    let mut codewords = HashMap::new();
    let mut previous: Option<(u8, u32)> = None;
    for length in (1..=11).rev() {
        for byte in (0..lengths.len()).filter(|&byte| lengths[byte] == length) {
            let codeword =
                (length, previous.map_or(0, |(longer, value)| (value + 1) >> (longer - length)));
            codewords.insert(codeword, byte as u8);
            previous = Some(codeword);
        }
    }
    codewords
}
