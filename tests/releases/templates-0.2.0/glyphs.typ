// The glyphs that every letter's fonts hold, so that letters can share them. This page is never shown.
// A letter with other glyphs is still right; it only takes longer, and more room in the print file.

#import "theme.typ": *

#let common = "ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÜabcdefghijklmnopqrstuvwxyzäöüßé 0123456789 .,:;()/%€+−-&§²³₂"
#let in_names = "•=≈·@'’„“–×áàâçčćèêëğíıİłńñóôøřšşŞśúžżÇ"

#show: typography
#pdf.artifact[
  #(common + in_names) #strong(common) \
  #set text(number-width: "tabular")
  #"0123456789 .,+−%" #strong("0123456789 .,+−%")
]
