//! The decoder's inner loop for six streams with BMI2. It needs all 15 registers, and the compiler
//! spills some whatever the source says, so it is written in assembly.

use std::arch::asm;
use std::mem::MaybeUninit;

use super::lane::{Lane, STEPS};
use crate::huf::lookup::Lookup;
use crate::huf::{MAX_BITS, STREAMS};

/// Runs `rounds` rounds. `$step` ends a step that has its entry in `rax`, and `$round` a round.
///
/// `rbx` holds the table and `rbp` the shift that leaves an index. The stack holds each lane's
/// position and then the rounds left. Within a round, a 1 below a word's bits counts those used.
macro_rules! decode {
    ($table:expr, $rounds:expr, $bits:ident, $ends:ident, $step:literal, $round:literal) => {
        decode!(@lanes $table, $rounds, $bits, $ends, $step, $round,
            0 "rcx" "r10", 1 "rdx" "r11", 2 "rsi" "r12", 3 "rdi" "r13", 4 "r8" "r14", 5 "r9" "r15")
    };
    (@lanes $table:expr, $rounds:expr, $bits:ident, $ends:ident, $step:literal, $round:literal,
        $($lane:literal $word:tt $end:tt),*) => {
        asm!(
            "push rbx", "push rbp", "sub rsp, 56",
            "mov rbx, rax", "mov ebp, {index_shift}", "movq qword ptr [rsp + 48], {rounds}",
            ".p2align 5",
            "2:",
            $(
                concat!("mov [rsp + 8 * ", $lane, "], ", $word),
                concat!("mov rax, ", $word),
                "shr rax, 3",
                "movbe rax, [rax]",
                concat!("and ", $word, ", 7"),
                concat!("shlx ", $word, ", rax, ", $word),
            )*
            ".irp step, 0, 1, 2, 3, 4",
            $(
                concat!("shrx rax, ", $word, ", rbp"),
                ".if \\step == 0", concat!("or ", $word, ", 1"), ".endif",
                "mov rax, [rbx + 8 * rax]",
                concat!("shlx ", $word, ", ", $word, ", rax"),
                concat!(".irp end, ", $end), $step, ".endr",
            )*
            ".endr",
            $(
                concat!("tzcnt ", $word, ", ", $word),
                concat!("add ", $word, ", [rsp + 8 * ", $lane, "]"),
                concat!(".irp end, ", $end), $round, ".endr",
            )*
            "dec qword ptr [rsp + 48]",
            "jnz 2b",
            "add rsp, 56", "pop rbp", "pop rbx",
            index_shift = const 64 - MAX_BITS,
            rounds = in(xmm_reg) $rounds,
            inout("rax") $table => _,
            $(inout($word) $bits[$lane], inout($end) $ends[$lane],)*
        )
    };
}

/// Does what the portable `advance` does, for all the lanes.
///
/// # Safety
/// The processor must have BMI1, BMI2 and MOVBE, and `rounds`, at least 1, be safe for every lane.
#[inline(never)]
pub(super) unsafe fn advance(
    lookup: &Lookup,
    input: &[u8],
    output: &mut [MaybeUninit<u8>],
    lanes: &mut [Lane; STREAMS],
    rounds: usize,
) {
    const { assert!(STEPS == 5 && STREAMS == 6) };
    debug_assert!(
        rounds > 0
            && lanes.iter().all(|lane| lane.can_take(rounds, lookup, input.len(), output.len()))
    );
    // An address has at most 57 bits, so that of a bit fits a register too.
    let first_bit = 8 * input.as_ptr().expose_provenance();
    let output = output.as_mut_ptr();
    let mut bits = lanes.map(|lane| first_bit + lane.position);
    let mut ends = lanes.map(|lane| output.wrapping_add(lane.end));
    let table = lookup.entries().as_ptr();
    // SAFETY: a round loads the 8 bytes at each position and adds at most 55 bits to it; a step stores
    // the 8 bytes below each end and lowers that by at most the most symbols. The safe rounds allow for
    // both. An index has 11 bits, and the table 2,048 entries.
    // The stack, `rbx` and `rbp` are left as they were found.
    unsafe {
        if lookup.most_symbols() == 1 {
            decode!(table, rounds, bits, ends, "mov [\\end - 8 - \\step], rax", "sub \\end, 5");
        } else {
            decode!(
                table,
                rounds,
                bits,
                ends,
                "mov [\\end - 8], rax\nmovzx eax, ah\nsub \\end, rax",
                ""
            );
        }
    }
    for (index, lane) in lanes.iter_mut().enumerate() {
        lane.position = bits[index] - first_bit;
        lane.end = ends[index].addr() - output.addr();
    }
}
