//! The peer: zstd's Huffman coder in 128 KiB blocks, with its BMI2 paths on.
//!
//! It is given every advantage: no checksum, and no bytes counted for framing.

use std::ffi::{c_int, c_uint};

use anyhow::{Result, ensure};
use zstd_sys::ZSTD_isError;

pub const BLOCK: usize = 128 << 10;
const WORKSPACE_WORDS: usize = 2048;

unsafe extern "C" {
    fn HUF_compress4X_repeat(
        output: *mut u8,
        capacity: usize,
        input: *const u8,
        size: usize,
        max_symbol: c_uint,
        table_log: c_uint,
        workspace: *mut u64,
        workspace_size: usize,
        table: *mut usize,
        repeat: *mut c_int,
        flags: c_int,
    ) -> usize;
    fn HUF_decompress4X_hufOnly_wksp(
        table: *mut u32,
        output: *mut u8,
        size: usize,
        input: *const u8,
        input_size: usize,
        workspace: *mut u64,
        workspace_size: usize,
        flags: c_int,
    ) -> usize;
}

fn flags() -> c_int {
    #[cfg(target_arch = "x86_64")]
    return c_int::from(is_x86_feature_detected!("bmi2"));
    #[cfg(not(target_arch = "x86_64"))]
    0
}

/// Packs `data` into `output`, which has a block to spare, and returns each block's size.
pub fn compress(data: &[u8], output: &mut [u8]) -> Result<Vec<usize>> {
    let (mut workspace, mut table) = ([0u64; WORKSPACE_WORDS], [0usize; 258]);
    let (mut sizes, mut used) = (Vec::new(), 0);
    for block in data.chunks(BLOCK) {
        let (room, mut no_repeat) = (&mut output[used..], 0);
        // SAFETY: every pointer comes with its true size, and the table has room for 256 symbols.
        let mut size = unsafe {
            let (to, from, space) = (room.as_mut_ptr(), block.as_ptr(), size_of_val(&workspace));
            let (workspace, table) = (workspace.as_mut_ptr(), table.as_mut_ptr());
            let size = HUF_compress4X_repeat(
                to,
                room.len(),
                from,
                block.len(),
                255,
                11,
                workspace,
                space,
                table,
                &mut no_repeat,
                flags(),
            );
            ensure!(ZSTD_isError(size) == 0, "huff0 failed to compress");
            size
        };
        if size == 0 {
            room[..block.len()].copy_from_slice(block);
            size = block.len();
        }
        sizes.push(size);
        used += size;
    }
    Ok(sizes)
}

pub fn decompress(mut packed: &[u8], sizes: &[usize], output: &mut [u8]) -> Result<()> {
    let (mut workspace, mut table) = ([0u64; WORKSPACE_WORDS], [0u32; 1 + (1 << 12)]);
    for (block, &size) in output.chunks_mut(BLOCK).zip(sizes) {
        let body;
        (body, packed) = packed.split_at(size);
        if size == block.len() {
            block.copy_from_slice(body);
        } else if size == 1 {
            block.fill(body[0]);
        } else {
            table[0] = 12 * 0x0100_0001;
            // SAFETY: every pointer comes with its true size, and the table's header gives its own.
            let written = unsafe {
                let (to, space) = (block.as_mut_ptr(), size_of_val(&workspace));
                HUF_decompress4X_hufOnly_wksp(
                    table.as_mut_ptr(),
                    to,
                    block.len(),
                    body.as_ptr(),
                    size,
                    workspace.as_mut_ptr(),
                    space,
                    flags(),
                )
            };
            ensure!(written == block.len(), "huff0 failed to decompress");
        }
    }
    Ok(())
}
