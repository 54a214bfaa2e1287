"""What the titles of a table of edges mean."""

import re
import unicodedata
from collections.abc import Iterable, Sequence


def _pairs(text: str) -> list[tuple[str, str]]:
    """'a/b,c' gives (a, b) and (a, c)."""
    sides = (entry.split("/") for entry in text.split())
    return [(a, b) for left, right in sides for a in left.split(",") for b in right.split(",")]


# Gephi, networkx and d3 write source and target whatever the direction.
_NEUTRAL = _pairs("source/target ego/alter reporter/partner quelle/ziel fuente/objetivo")
_ARROWS = _pairs(
    "source/destination,dest,sink from/to src/dst,dest,tgt,trg,target tail/head"
    " origin,orig/destination,dest sender/receiver,recipient parent/child payer/payee"
    " regulator,tf,transcriptionfactor/target,regulated,targetgene,gene"
    " cause/effect predator/prey prey,resource,res/consumer,con citing/cited caller/callee"
    " follower/followee,followed lender,creditor/borrower,debtor seller,supplier/buyer,customer"
    " exporter/importer importer/imported winner/loser upstream/downstream pre/post"
    " presynaptic/postsynaptic predecessor/successor departure/arrival donor/recipient"
    " module,package/imports,dependency,dependson von/nach,zu,an de/para,vers,a"
    " origine,origen,origem,sorgente/destination,destino,destinazione,cible depart/arrivee"
    " expediteur,remitente,mittente/destinataire,destinatario absender/empfanger herkunft/ziel"
    " desde/hasta,hacia da/a van/naar fra,fran/til,till od,z/do partenza/arrivo откуда/куда"
    " 起点/终点,終点 nadawca/odbiorca kimden/kime honnan/hova mista/mihin odkud/kam"
    " debitor,schuldner/kreditor,glaubiger vorganger/nachfolger ursache/wirkung"
    " owner,parent/subsidiary,owned mentor,advisor/mentee,advisee,student"
    " kinase/substrate subject/object actor,initiator/recipient,receiver"
)
_VAGUE = _pairs("start/end u/v i/j left/right first/second home/away row/col,column")
_VAGUE += _pairs("lhs/rhs white/black heim/gast domicile/exterieur local/visitante")
_KINDS = _pairs(
    "user,customer,reader,viewer/item,product,movie,book,song,artist,business"
    " actor/movie,film author/paper,article student/course,class plant/pollinator"
    " person,member/event,group,club,board document,doc/term,word"
)
_INITIALS = _pairs("f/t o/d")
# One such title is enough, as in 'task, depends on'.
_RELATION = re.compile(
    r"(?!connect|link|relat|join|marr)[a-z]+(s|ed|ing) (to|on|by)|prerequisites?|requires|needs"
    r"|follows|cites|calls|imports|eats|owns|manager|supervisor|after|before|next"
    r"|dependenc(y|ies)|(prede|suc)cessors?"
)
# Under such a word, an end has the same role as the other.
_EQUAL_ROLE = re.compile(
    r"first|second|1st|2nd|left|right|one|other|home|away|guest|visit\w+|heim\w*|gast\w*"
    r"|white|black|with|(friend|freund|neighbo|nachbar|partner|synonym|voisin|vecin|amig|adjacent"
    r"|connect|link|relat|similar|border|interact|contact|colleague|collaborat|coauthor|spouse"
    r"|opponent|match|pair)\w*|amis?|ally|peer|twin|sibling|co"
)
_CHOICE = re.compile(r"friend|choice|pick|neighbou?r|nominee|nomination|predecessor|successor|dep")
_ORDINAL = re.compile(r"\d+(st|nd|rd|th)?|\b(first|second|third|fourth|fifth)\b")
_PLACES = ("x", "y", "z", "lat", "lon", "lng", "long", "latitude", "longitude")
_MOST_TITLES = 200
_FILLERS = re.compile(
    r"node|vertex|name|account|acct|label|symbol|station|airport|city|country|address|code"
    r"|id$|^id"
)
_NUMBERED = re.compile(r"(.*?)(?:(\d)|_([abxy]))")
_NOUNS = re.compile(
    r"(node|vertex|id|v|n|x|var|col|column|user|person|people|actor|author|protein|gene|character"
    r"|name|interactor|station|bus|city|country|team|player|species|word|item|friend|partner"
    r"|account|atom|source|target|neighbou?r|student|member|company|airport|page|code|query)"
    r"s?(id|name)?[\dab]?"
)
_WEIGHTS = ("weight", "weights", "edgeweight", "w", "strength", "multiplicity", "count", "value")
_AMOUNTS = re.compile(
    r"amount|freq|frequency|n|score|flow|edge|link|linked|tie|connected|present|cor|corr"
    r"|correlation|volume|total|sum|cost|price|rating"
)
_MONEY = re.compile(
    r"amount|price|payment|balance|\w*(betrag|preis)|summe|umsatz|import[eo]|monto"
    r"|precio|prezzo|preco|montante?|prix|bedrag|prijs|belopp?|kwota|tutar|eur|euros?"
)
_MEASURES = re.compile(
    r"t|time|timestamp|date|datetime|year|month|day|hour|minute|duration|distance|length|age"
    r"|sign|polarity|type|kind|category|colou?r|note|comment|interaction|relation|relationship"
    r"|rank|ranking|position|round|week|season|role|percent|share|shares"
)
_COUNTER = re.compile(
    r"|id|key|index|idx|no|nr|row|unnamed\d+|(edge|link|row|txn?|transaction|record)(id|no)"
)


def titled_ends(titles: Sequence[str]) -> dict[tuple[int, int], bool]:
    """Each pair of places whose titles name a source and a target, and whether plainly so."""
    found: dict[tuple[int, int], bool] = {}
    for spelling in (plain_title, _bare):
        place = {spelling(title): i for i, title in reversed(list(enumerate(titles)))}
        for pairs in (_NEUTRAL, _ARROWS, _VAGUE, _KINDS):
            for source, target in pairs:
                if source in place and target in place:
                    found.setdefault((place[source], place[target]), pairs in (_NEUTRAL, _ARROWS))
    if not any(found.values()):
        found |= _qualified_ends(titles)
    words = [plain_title(title) for title in titles[:_MOST_TITLES]] if found else []
    if {"head", "relation", "tail"} <= {*words}:  # A knowledge graph's facts run from the head.
        found.pop((words.index("tail"), words.index("head")), None)
        found[words.index("head"), words.index("tail")] = True
    firsts: dict[str, int] = {}
    for i, title in enumerate(titles):
        if (stem := _numbered_stem(title)) is not None and not is_attribute(stem):
            if (first := firsts.setdefault(stem, i)) not in (i, -1):
                found.setdefault((first, i), len(stem) > 3 and is_noun(stem))
                firsts[stem] = -1
    return found


def _qualified_ends(titles: Sequence[str]) -> dict[tuple[int, int], bool]:
    """Titles that differ in one word, as 'From Bus' and 'To Bus' do."""
    by_rest: dict[str, dict[str, int]] = {}
    for place, title in enumerate(titles[:_MOST_TITLES]):
        for word, rest in _qualifiers(title):
            by_rest.setdefault(rest, {}).setdefault(word, place)
    return {
        (place[source], place[target]): True
        for place in by_rest.values()
        if len(place) > 1
        for source, target in (*_NEUTRAL, *_ARROWS, *_INITIALS)
        if source in place and target in place
    }


def _qualifiers(title: str) -> list[tuple[str, str]]:
    """Each word, with the rest of the title, unless the rest is a time, an amount or a place."""
    words = _words(title)
    rests = ("".join(words[:i] + words[i + 1 :]) for i in range(len(words)))
    pairs = zip(words, rests, strict=True)
    return [(w, rest) for w, rest in pairs if rest and not (is_attribute(rest) or rest in _PLACES)]


def _words(title: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=^[fFtT])(?=bus|node)", " ", title[:100])
    return [plain_title(word) for word in re.findall(r"[^\W_]+", spaced)]


def edge_columns(titles: Sequence[str]) -> tuple[int, int] | None:
    """The places of the source and target columns, by their titles alone."""
    found = titled_ends(titles)
    return max(found, key=found.__getitem__, default=None)


def suggests_direction(source_title: str, target_title: str) -> bool:
    pairs = [(spelling(source_title), spelling(target_title)) for spelling in (plain_title, _bare)]
    pairs += [
        (source, target)
        for source, rest in _qualifiers(source_title)
        for target, other_rest in _qualifiers(target_title)
        if rest == other_rest
    ]
    if is_relation(source_title) or is_relation(target_title):
        return True
    pairs += [pair[::-1] for pair in pairs]
    return any(pair in _ARROWS or _are_active_and_passive(*pair) for pair in pairs)


def is_relation(text: str) -> bool:
    """Whether it says what one end is to the other, as 'reports to' does."""
    return _RELATION.fullmatch(" ".join(_words(text))) is not None


def may_be_two_roles(source_title: str, target_title: str) -> bool:
    """Whether the titles, in whatever language, may give the two ends different parts to play."""
    one, other = (set(_words(title)) for title in (source_title, target_title))
    words = sorted(one - other), sorted(other - one)
    if any(map(_EQUAL_ROLE.fullmatch, one ^ other)) or titled_ends([source_title, target_title]):
        # A trip has a direction from its start station, but a road's start node is either end.
        return words == (["start"], ["end"]) and bool(one - {"start", "node", "vertex", "point"})
    source, target = map("".join, words)
    return _are_different_words(source, target) or _are_active_and_passive(source, target)


def numbered_alike(titles: Sequence[str]) -> list[list[int]]:
    """The places of each group of titles such as 'friend 1', 'friend 2' and 'friend 3'."""
    groups: dict[str, list[int]] = {}
    for place, title in enumerate(titles[:_MOST_TITLES]):
        stem, n_numbers = _ORDINAL.subn("", " ".join(_words(title)))
        if n_numbers == 1 and stem.strip() and not is_attribute(stem):
            groups.setdefault(stem.strip(), []).append(place)
    return [places for places in groups.values() if len(places) > 1]


def is_choice(title: str) -> bool:
    """Whether it is a word for someone whom another names."""
    return _CHOICE.search(plain_title(title)) is not None


def _are_active_and_passive(word: str, other: str) -> bool:
    """As 'employer' and 'employee' are."""
    has_stem = len(other) > 4 and word.startswith(other[:-2])
    return has_stem and word[-2:] in ("er", "or") and other[-2:] in ("ee", "ed", "en")


def are_numbered(source_title: str, target_title: str) -> bool:
    """Whether they are one word, numbered, which implies no direction."""
    return _numbered_stem(source_title) == _numbered_stem(target_title) is not None


def are_unrelated(source_title: str, target_title: str) -> bool:
    """Whether they are words for different things, as far as can be told."""
    has_one_stem = _bare(source_title)[:4] == _bare(target_title)[:4]
    return not has_one_stem and _are_different_words(source_title, target_title)


def _are_different_words(source_title: str, target_title: str) -> bool:
    words = _bare(source_title), _bare(target_title)
    is_wordy = all(len(word) > 2 and word.isalpha() for word in words)
    is_alike = words[0][:-1] == words[1][:-1] or words[0] in words[1] or words[1] in words[0]
    are_nouns = all(map(is_noun, words))
    return is_wordy and not (is_alike or are_nouns or titled_ends([source_title, target_title]))


def suggests_two_kinds(source_title: str, target_title: str) -> bool:
    """Users and items, say, whose numbers may coincide."""
    pair = _bare(source_title), _bare(target_title)
    return pair in _KINDS or pair[::-1] in _KINDS


def is_noun(title: str) -> bool:
    """Whether it is a word for a kind of vertex."""
    return _NOUNS.fullmatch(plain_title(title)) is not None


def is_amount(title: str) -> bool:
    """Whether a 0 under it could mean that there is no edge."""
    return plain_title(title) in _WEIGHTS or _AMOUNTS.fullmatch(plain_title(title)) is not None


def is_money(title: str) -> bool:
    """Whether it has a word for a sum of money."""
    return any(map(_MONEY.fullmatch, _words(title)))


def name_one_kind(title: str, other: str) -> bool:
    """Whether they share a word that could be a kind of vertex, as 'Account' and 'Account.1' do."""
    shared = set(_words(title)) & set(_words(other))
    return bool(shared) and not any(is_attribute(word) or word in _PLACES for word in shared)


def is_attribute(title: str) -> bool:
    """Whether it is a word for something that edges have."""
    word = plain_title(title)
    is_tally = re.search(r"(?i)[a-z][ _.](count|amount|weight|total)$", title) is not None
    return is_tally or (len(word) > 1 and (is_amount(word) or bool(_MEASURES.fullmatch(word))))


def is_counter(title: str) -> bool:
    """Whether it could stand above the rows' numbers."""
    return _COUNTER.fullmatch(plain_title(re.sub(r"\(\d+\)$", "", title))) is not None


def weight_column(titles: Iterable[str]) -> str | None:
    by_word = {plain_title(title): title for title in titles}
    return next((by_word[word] for word in _WEIGHTS if word in by_word), None)


def plain_title(title: str) -> str:
    """In small letters, without accents, spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFD", title.casefold()))


def _bare(title: str) -> str:
    """'FromNodeId' is 'from'."""
    return _FILLERS.sub("", plain_title(title))


def _numbered_stem(title: str) -> str | None:
    """'gene1', 'Gene B' and 'geneA' are numbered genes."""
    spaced = re.sub(r"(?<=[a-z])(?=[AB]$)|[\W_]+", "_", title[:100]).casefold()
    if match := _NUMBERED.fullmatch(spaced):
        stem = plain_title(match[1])
        return stem if stem[-1:].isalpha() and (match[2] or "0") in "012" else None
    return spaced[:-1] if len(spaced) > 4 and spaced[-1] in "ab" and is_noun(spaced) else None
