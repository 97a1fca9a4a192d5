#import "theme.typ": *
#import "blocks.typ": blocks

#let doc = json("document.json")
#set document(title: doc.title, author: doc.issuer.name)
#show: typography
#title(doc.title)

Eigene Vorlage: #doc.data.prices.AP.gross

#for section in doc.sections.filter(section => section.id == "prices") { blocks(section.blocks) }
