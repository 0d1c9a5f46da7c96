"""The words of published HIV tables, in English, French, Spanish and Portuguese.

Each pattern is matched against whole words of text that went through `plain_words`.
"""

import re

from spectrum_py.i18n import N_


def words(*patterns: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\S)(?:{'|'.join(patterns)})(?!\S)")


_PER = r"(?:per|pour|por|par|p|x)(?: cada)?"
_IN = r"(?:in|en|em|x)"

#: The first that matches is the unit.
UNITS = {
    "per_million": words(rf"{_PER} (?:1 000 000|1000000|(?:1 )?million|millon|milhao)"),
    "per_100000": words(
        rf"{_PER} (?:100 ?000|100 k|100 mil|cent mille|cien mil|cem mil|hundred thousand)"
    ),
    "per_10000": words(rf"{_PER} (?:10 ?000|10 k|10 mil|dix mille|diez mil|dez mil)"),
    "per_1000": words(
        "‰|0 00",
        r"(?:per|pour|por|par|p)(?: cada)? (?:1 ?000|1 k|(?:one )?thousand|mille|mil)",
        "permille",
    ),
    "percent": words(
        "%",
        rf"{_PER} (?:100|cent|cien|ciento|cento|cem|hundred)",
        r"percent\w*|pct|pourcent\w*|porcent\w+",
    ),
    "proportion": words(r"proportions?|proporcion|proporcao|fraction|fraccion|fracao"),
    "millions": words(rf"(?:{_IN} )?(?:millions?|millones|milhoes)"),
    "thousands": words(
        rf"(?:{_IN} )?(?:thousands?|milliers?|miles|milhares|(?<!\d )000(?: s)?|1 ?000 s)",
        rf"{_IN} (?:1 ?000|mille|mil)",
    ),
    "people": words(r"numbers?|nombres?|numeros?|nb|count|headcount"),
}
COVERAGE = words(r"coverage|couverture|cobertura|share|part|rates?|taux|tasas?|taxas?")

INTERVAL = words(
    r"(?:9[05] % )?(?:ci|ic|ui|confidence|uncertainty|plausibility)(?: (?:a |de )?9[05] %)?",
    r"(?:9[05] % )?(?:intervals?|intervalles?|intervalos?)(?: de confian\w+)?(?:"
    r" (?:a |de |del )?9[05] %)?",
    r"range|bounds|fourchette|rango",
)
_RISK = r"(?! (?:risk|risque|riesgo|risco|income|burden))"
LOW = words(
    rf"(?:(?:size|prevalence)?low(?:er)?|lo|lb|lcl|lci|min(?:i|imum|imale?|im[oa])?|bas(?:se)?|baj[oa]"
    rf"|baix[oa]|inf(?:erieure?|erior)?|faible){_RISK}"
)
HIGH = words(
    rf"(?:(?:size|prevalence)?high(?:er)?|upper|hi|ub|ucl|uci|max(?:i|imum|imale?|im[oa])?|haute?"
    rf"|alt[oa]|sup(?:erieure?|erior)?|elevee?){_RISK}"
)

_YEARS_OLD = r"(?: (?:years?(?: old)?|yrs?|ans|anos))"
AGE_SPAN = re.compile(r"(?<!\S)(?<!\d )(\d\d?) (?:(?:to|a|et|y|e|aos) )?(\d\d?)(?!\S)")
AGE_FROM = words(
    rf"(\d\d){_YEARS_OLD}? (?:\+|plus|(?:and|or|et|ou|y|o|e) (?:over|older|above|plus|mas|mais))",
    r"(?:≥|>|over|plus de|mayores de|maiores de) (\d\d)",
)
AGE_UNDER = words(r"(?:<|under|below|moins de|menores de) (\d\d?)")
ALL_AGES = words(
    r"all ages?|tous (?:les )?ages|tout age|todas (?:las|as) [ei]dades|whole population"
)
ADULTS = words(r"adults?|adultes?|adult[oa]s?")
CHILDREN = words(r"child(?:ren)?|enfants?|nin[oa]s|criancas?|p[ae]+diatri\w+|infants?")
YOUNG = words(r"young|youths?|jeunes?|jovenes|jovens")
ADOLESCENTS = words(r"adolescente?s?")

MALE = words(r"males?|men|boys|hommes?|masculin[eoa]?s?|garcons|hombres?|varones|homens|homem")
FEMALE = words(
    r"females?|women|girls|femmes?|feminin[eoa]?s?|femenin[oa]s?|filles|mujer(?:es)?|mulher(?:es)?"
)
BOTH_SEXES = words(r"both(?: sexes)?|btsx|(?:les )?deux sexes|ambos(?: (?:los|os))?(?: sexos)?")
TOTAL = words(
    r"(?:grand |sous |sub)?tota(?:l|ls|le|les|ux|is)|ensemble|all|tous|todos|overall|sum|somme",
    r"nationa?l?e?|nacional|general(?:e)?|geral",
)

#: People other than the general population.
GROUPS = {
    N_("sex workers"): words(
        r"(?:female )?sex workers?|f?sw|prostitu\w+|(?:travailleu|professionnel)\w+ d[ue] sexe",
        r"trabajador\w+ sexual\w*|(?:trabalhador|profissiona)\w+ d[oe] sexo",
    ),
    N_("men who have sex with men"): words(
        r"msm|hsh|gay|(?:men|hommes|hombres|homens) (?:who|having|qui|ayant|que)"
        r" (?:\w+ ){0,4}sex\w*"
        r" (?:\w+ ){1,3}(?:men|hommes|hombres|homens)"
    ),
    N_("people who inject drugs"): words(
        r"pwid|idus?|udi|inject\w+|inyect\w+|injet\w+|drugs? users?|drogues?|drogas"
    ),
    N_("transgender people"): words(r"transgen\w+|trans"),
    N_("prisoners"): words(r"prison\w*|detenus?|inmates?|pres[oa]s|reclus[oa]s"),
    N_("pregnant women"): words(
        r"pregnan\w+|a?n[ct]e?natal\w*|anc|cpn|prenatal\w*|enceintes?|embarazadas?|gravidas?|gestantes"
        r"?"
    ),
    N_("key populations"): words(
        r"key populations?|populations? cles?|poblacion\w* claves?|populac\w+ chaves?"
    ),
}

HIV = words(
    r"hiv\w*|vih|aids|sida|plhiv|plwha?|pvvih|pvv|pvhiv|[cw]lhiv|seroprevalen\w+|seropositi\w+"
)
OTHER_SUBJECT = words(
    r"tb|tubercul\w+|malaria|paludisme?o?|s[yi](?:ph|f)ilis|hepat\w+|h[bc]v|hsv|herpes|stis?|ist",
    r"an[ae]+mi[ae]|diabet\w+|hypertens\w+|hipertens\w+|cancer|covid|cholera|measles|rougeole",
    r"contracep\w+|condoms?|tobacco|smoking|obes\w+|overweight|underweight|stunting|wasting",
    r"undernourishment|poverty|pauvrete|pobreza|circumcis\w+|violence|resistance|cotrimoxazole",
)
#: Figures that are about an indicator, but are not the indicator.
DERIVED = words(
    r"ratios?|razon|razao|relative|change|variation|variacion|variacao|reduction|decline|differenc"
    r"e",
    r"averted|evite\w*|evitad\w+|orphans?|orphelins?|huerfanos|orfaos",
    r"standard (?:error|deviation)|erreur type|ecart type|error estandar|erro padrao|std|sd",
    r"denominator\w*|numerator|sample|echantillon|muestra|amostra|(?:un)?weighted|tested|testees?",
    r"women s share|newly (?:initiat|enrol|start|diagnos)\w+|initiat\w+|nouvellement mis\w*",
    r"not (?:on|receiving)|sans"
    r" (?:tarv?|arv|traitement)|gap|unmet|lost|perdus|stop\w*|retention|alive|still",
    r"transmission rate|taux de transmission",
)

PREVALENCE = words(r"\w*prevalen\w+|(?:hiv)?prev|(?:sero)?positivi[td]\w+")
#: “Prevalence of …”, followed by its subject.
RATE_OF = re.compile(r"(?:prevalence|incidence) of (?:the )?(\S+)")
INCIDENCE = words(r"\w*inciden\w+|inc|incid")
ART = words(
    r"art|arvs?|tarv?|haart|anti ?r+etrovira\w+|treatment|treated|traitement|tratamiento|tratamento"
)
PMTCT = words(
    r"[pe]mtct|[pe]tme|[pe]tmi|ptv|mother to child|mere (?:a l )?enfant|materno ?infantil",
    r"transmis\w+ vertical\w*|vertical transmission",
)
MOTHERS = words(r"mothers?|meres?|madres?|maes")
NEED = words(r"need(?:s|ing)?|besoins?|necesit\w+|necessit\w+|precisam|eligibles?|elegi\w+")
SUPPRESSED = words(
    r"suppress\w+|supprimee?s?|supres\w+|suprimid\w+|indetectable|vls|(?:third|3 rd) 9[05]"
)
AMONG_TREATED = words(
    r"(?:among|of|parmi|des|entre|de las|das)"
    r" (?:(?!who |with )\w+ ){0,6}(?:on|receiving|sous|en|em) "
    r"(?:art|arv|tarv?|trea?tment|traitement|tratami?ento|antiretroviral)",
    r"(?:people|personnes|personas|pessoas) (?:on|sous|en|em) \w+"
    r" (?:who|qui|que|with|ayant|con|com)",
    r"(?:third|3 rd|troisieme|tercer|terceiro) 9[05]",
)
KNOW_STATUS = words(
    r"(?:knows?|knowing|knowledge|aware|connai\w+|conoc\w+|conhec\w+|sab\w+)"
    r" (?:\w+ ){0,4}(?:status|statut|estado)",
    r"diagnosed|diagnostique\w*|diagnosticad\w+|(?:first|1 st|second|2 nd) 9[05]",
)
DEATHS = words(r"deaths?|died|deces|morts|muertes|defunciones|mortes|obitos")
NEW_INFECTIONS = words(
    r"(?:new|nouvelles|nuevas|novas) (?:hiv )?(?:infec\w+|cases)|(?:newly|nouvellement) infec\w+",
    r"infecciones nuevas",
)
WITH_HIV = words(
    r"plhiv|plwha?|pvvih|pvv|pvhiv|[cw]lhiv|hiv population",
    r"(?:hiv |vih |sero)?positi(?:fs?|v[eoa]s?)",
    r"(?:(?:living|infected|vivant|viven|viviendo|vivem|vivendo) )?(?:with|avec"
    r"(?: le)?|con(?: el)?|com(?: o)?) (?:hiv|vih)",
)
SIZE = words(r"\w*size\w*|tailles?|effectifs?|tamano|tamanho")
POPULATION = words(r"populations?|pop|poblacion|populacao|habitante?s|inhabitants")

#: Words that add nothing to a heading.
FILLER = words(
    r"the|of|in|on|at|by|for|to|and|or|among|with|who|s|is|are|per|a(?= )|an|de|du|des|d|la|le|les|"
    r"l",
    r"et|en|au|aux|chez|parmi|sous|par|el|los|las|del|y|entre|con|por|o|os|as|do|da|dos|das|e|em|co"
    r"m",
    r"no|na|que|qui|ages?|aged|agee?s?|edad(?:es)?|idades?|years?|yr|old|ans|annees?|anos?|sexe?o?",
    r"estim\w+|est|central\w*|median\w*|mean|mid|point|best|modell?ed|annual|annuel\w*|anual",
    r"values?|valeurs?|valor(?:es)?|val|data|donnees|datos|dados|numeric|obs|fact|result\w*",
    r"bound|borne|limite?s?|people|persons?|personnes?|personas?|pessoas?|py|infections?",
    r"uninfected|non infect\w+|infectad\w+|nao|susceptibles?|receiving|recevant|reciben|recebem",
    r"therapy|therapie|terapia|living|related|hab|x",
)

#: What a column of labels contains, by its heading. The first that matches is its role.
ROLES = {
    "note": words(
        r"sources?|fuentes?|fontes?|(?:foot)?notes?|notas?|comment\w*|coment\w+|remar\w+|observa\w"
        r"+",
        r"flags?|formatted|updated|modified",
    ),
    "country": words(r"countr(?:y|ies)|pays|pais(?:es)?|entity|economy|iso|territor\w+"),
    "code": words(r"g?ids?|codes?|codigo|order|precision|rank|is \w+"),
    "description": words(
        r"indicators?|indicateurs?|indicador(?:es)?|series?|variables?|measures?|mesures?|metric",
        r"units?|unites?|unidad(?:e|es)?|sexe?o?s?|gender|genre|genero|ages?|edad|idade|etaria",
        r"subgroups?|sous groupes?|subgrupos?|characteristic|categor\w+|scenario|variant|type|dim",
        r"cause|statistic",
    ),
    "group": words(
        r"(?:risk)?groupe?s?|grupos?|risque|key populations?|populations? cles?",
        r"(?:sub|sous) ?(?:populations?|poblacion|populacao)",
    ),
    "region": words(
        r"regions?|regiones|regiao|regioes|provinc\w+|districts?|distritos?|zones?|zonas?|states?",
        r"departe?a?ment\w+|departement|estados?|count(?:y|ies)|oblast|residence|milieu",
    ),
    "area": words(r"areas?|locations?|lieu|place|geo\w*"),
}
YEAR = words(r"years?|yr|annees?|an|anos?|dates?|period[eo]?|time|fy|exercice")
