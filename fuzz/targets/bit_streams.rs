//! Any lengths as a code and any bytes as its stream: what is read is written back as the same bits.
#![no_main]

use huffkit::{
    BitOrder, BitReader, BitWriter, HighFirst, LowFirst, TableDecoder, TableEncoder, Tree,
};

fn read_and_write<O: BitOrder>(tree: &Tree<u16>, steps: &[u8], bytes: &[u8]) {
    let (decoder, encoder) =
        (TableDecoder::<_, O>::new(tree.clone()), TableEncoder::<_, O>::new(tree));
    let (mut reader, mut writer) = (BitReader::new(bytes), BitWriter::new());
    for &step in steps {
        let mut message = Vec::new();
        match step {
            ..=64 => reader
                .read_bits(step.into())
                .into_iter()
                .for_each(|value| writer.write_bits(value, step.into())),
            65..=99 => message.extend(decoder.decode(&mut reader)),
            _ => drop(decoder.decode_many(&mut reader, usize::from(step - 100), &mut message)),
        }
        encoder.encode_all(&mut writer, message).unwrap();
        assert_eq!(reader.position(), writer.position());
    }
    while let Ok(bit) = reader.read_bit() {
        writer.write_bit(bit);
    }
    assert_eq!(writer.into_bytes(), bytes);
}

libfuzzer_sys::fuzz_target!(|parts: (&[u8], &[u8], &[u8])| {
    let (lengths, steps, bytes) = parts;
    if let Ok(tree) = Tree::from_length_table(lengths.iter().map(|&length| length % 80)) {
        read_and_write::<HighFirst>(&tree, steps, bytes);
        read_and_write::<LowFirst>(&tree, steps, bytes);
    }
});
