//! A file's code and its statistics, as a table and as JSON.

use std::io::{self, Write};

use itertools::Itertools;

use super::figure::{columns, shown};
use crate::code::{Bits, Frequencies, Tree};
use crate::notation::{Symbol, json_string};

pub(crate) struct Report<'a, S> {
    /// Absent for an empty file.
    pub(crate) code: Option<(&'a Frequencies<S>, &'a Tree<S>)>,
    /// The size of the counted text.
    pub(crate) original_bytes: u64,
}

struct Row<S> {
    symbol: S,
    count: u64,
    probability: f64,
    codeword: Bits,
}

/// With nothing to code, every figure is 0.
struct Totals {
    symbols: u64,
    bits: u128,
    bits_per_symbol: f64,
    entropy: f64,
    efficiency: f64,
    ratio: f64,
}

impl<S: Symbol> Report<'_, S> {
    /// The rows by rising count and then symbol, and their totals.
    fn tally(&self) -> (Vec<Row<S>>, Totals) {
        let rows = self.code.iter().flat_map(|(counts, tree)| {
            let in_symbol_order = tree.codebook().into_iter().zip(counts.by_symbol().1);
            in_symbol_order.map(|((symbol, codeword), count)| Row {
                symbol,
                count,
                probability: count as f64 / counts.total() as f64,
                codeword,
            })
        });
        let rows = rows.sorted_by_key(|row| row.count).collect_vec();
        let symbols = rows.iter().map(|row| row.count).sum();
        let bits: u128 =
            rows.iter().map(|row| u128::from(row.count) * row.codeword.len() as u128).sum();
        let entropy =
            rows.iter().fold(0.0, |sum, row| sum - row.probability * row.probability.log2());
        let quotient = |above: f64, below: f64| if below > 0.0 { above / below } else { 0.0 };
        let bits_per_symbol = quotient(bits as f64, symbols as f64);
        let (efficiency, ratio) = (
            quotient(entropy, bits_per_symbol),
            quotient(8.0 * self.original_bytes as f64, bits as f64),
        );
        (rows, Totals { symbols, bits, bits_per_symbol, entropy, efficiency, ratio })
    }

    pub(crate) fn write_table(&self, output: &mut impl Write) -> io::Result<()> {
        let (rows, Totals { symbols, bits, bits_per_symbol, entropy, efficiency, ratio }) =
            self.tally();
        let symbol_width =
            rows.iter().map(|row| columns(&shown(&row.symbol))).fold("symbol".len(), usize::max);
        let count_width = symbols.to_string().len().max("count".len());
        writeln!(
            output,
            "{:symbol_width$}  {:>count_width$}  probability  codeword",
            "symbol", "count"
        )?;
        for Row { symbol, count, probability, codeword } in &rows {
            let symbol = shown(symbol);
            let padding = symbol_width - columns(&symbol);
            writeln!(
                output,
                "{symbol}{:padding$}  {count:count_width$}  {probability:11.5}  {codeword}",
                ""
            )?;
        }
        writeln!(
            output,
            "\nsymbols            {symbols} ({} distinct)\n\
             total bits         {bits}\n\
             bits per symbol    {bits_per_symbol:.5}\n\
             entropy            {entropy:.5}\n\
             efficiency         {:.3}%\n\
             compression ratio  {ratio:.5}",
            rows.len(),
            100.0 * efficiency
        )
    }

    pub(crate) fn write_json(&self, output: &mut impl Write) -> io::Result<()>
    where
        S: Copy + Into<u32>,
    {
        let (rows, Totals { symbols, bits, bits_per_symbol, entropy, efficiency, ratio }) =
            self.tally();
        write!(output, "{{\n  \"symbols\": [")?;
        for (index, &Row { symbol, count, probability, ref codeword }) in rows.iter().enumerate() {
            write!(
                output,
                "{}\n    {{\"symbol\": {}, \"value\": {}, \"count\": {count}, \"probability\": {probability:?}, \"codeword\": \"{codeword}\"}}",
                if index == 0 { "" } else { "," },
                json_string(&symbol.spelled()),
                symbol.into()
            )?;
        }
        let newick = self.code.map_or("null".into(), |(_, tree)| json_string(&tree.to_newick()));
        writeln!(
            output,
            "\n  ],\n  \"total_symbols\": {symbols},\n  \"total_bits\": {bits},\n  \
             \"bits_per_symbol\": {bits_per_symbol:?},\n  \"entropy\": {entropy:?},\n  \
             \"efficiency\": {efficiency:?},\n  \"compression_ratio\": {ratio:?},\n  \"newick\": {newick}\n}}"
        )
    }
}
