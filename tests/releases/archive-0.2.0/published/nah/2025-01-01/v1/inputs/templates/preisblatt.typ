#let doc = json("document.json")
#set document(title: doc.title)
#set text(lang: "de", font: "Inter")
#doc.kicker: #doc.data.prices.AP.gross
