# Usage: perl -I DIRECTORY ducet.pl WEIGHTING LEVEL ENTRIES < strings > keys
#
# Prints Unicode::Collate's sort key, in hexadecimal, for each line of decomposed code points.
# DIRECTORY holds Unicode/Collate/allkeys_DUCET.txt, and ENTRIES adds lines to that table.
use strict;
use warnings;
use Unicode::Collate;

my ($weighting, $level, $entries) = @ARGV;
my $collator = Unicode::Collate->new(
    table         => 'allkeys_DUCET.txt',
    entry         => $entries,
    normalization => 'prenormalized',
    variable      => $weighting,
    level         => $level,
);
while (my $line = <STDIN>) {
    my $text = join '', map { chr hex } split ' ', $line;
    print unpack('H*', $collator->getSortKey($text)), "\n";
}
