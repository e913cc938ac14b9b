/** The players' own words. The translations are model-made; other languages get English. */

const ENGLISH = {
  locale: "en",
  controls: "Controls",
  undo: "Undo",
  restart: "Restart",
  language: "Language",
  dark: "Dark theme",
  mute: "Mute the sound",
  status: "Status",
  choices: "Choices",
  chosen: "You chose:",
  answered: "You answered:",
  answer: "Answer",
  ifEmpty: "If left empty:",
  proceed: "Continue",
  skip: "Skip the pause",
  working: "Working…",
  end: "The End",
  confirm: "Start again from the beginning? Your progress will be lost.",
  cancel: "Cancel",
  dismiss: "Dismiss",
  earlier: "Earlier lines are not shown.",
  fault: "The story has run into an error",
  fallBack: "Start again, from a checkpoint if there is one",
  stopped: "An error in the story keeps your game from going on. Your save is kept as it is.",
  wentBack:
    "The story has changed and cannot go on where you left off, so you are back at an earlier place.",
  startedOver: "The story has changed and cannot go on where you left off, so it starts over.",
  lost: (count: number): string =>
    count === 0
      ? "No choice was lost."
      : count === 1
      ? "1 choice was lost."
      : `${count} choices were lost.`,
  returned: "The story is back to how it was, and so is your game.",
  otherGame: (count: number): string =>
    `Your game from another version of the story is kept too (${count} choice${
      count === 1 ? "" : "s"
    }).`,
  takeOther: "Go on with the other game",
  reworded: "The story has changed. What you chose now reads:",
  unreadable: "Your saved game cannot be read. It was left untouched, and a new game has begun.",
  olderSave:
    "Your latest save cannot be read. It was left untouched, and you go on from an older one.",
  unsaved: "This browser is not saving your progress: its storage is full or switched off.",
};

export type Words = typeof ENGLISH;

const FRENCH: Words = {
  locale: "fr",
  controls: "Commandes",
  undo: "Revenir",
  restart: "Recommencer",
  language: "Langue",
  dark: "Thème sombre",
  mute: "Couper le son",
  status: "État",
  choices: "Choix",
  chosen: "Votre choix :",
  answered: "Votre réponse\u00a0:",
  answer: "Répondre",
  ifEmpty: "Si vous ne tapez rien\u00a0:",
  proceed: "Continuer",
  skip: "Passer la pause",
  working: "Un instant…",
  end: "Fin",
  confirm: "Reprendre depuis le début\u00a0? Votre progression sera perdue.",
  cancel: "Annuler",
  dismiss: "Fermer",
  earlier: "Les lignes précédentes ne sont pas affichées.",
  fault: "L’histoire a rencontré une erreur",
  fallBack: "Recommencer, à un point de passage s’il y en a un",
  stopped: "Une erreur dans l’histoire empêche de reprendre. Votre sauvegarde reste intacte.",
  wentBack:
    "L’histoire a changé et ne peut pas reprendre où vous en étiez\u00a0: vous revenez en arrière.",
  startedOver:
    "L’histoire a changé et ne peut pas reprendre où vous en étiez\u00a0: elle recommence au début.",
  lost: (count) =>
    count === 0 ? "Aucun choix n’est perdu." : `${count} choix perdu${count === 1 ? "" : "s"}.`,
  returned: "L’histoire est redevenue ce qu’elle était, et votre partie aussi.",
  otherGame: (count) =>
    `Votre partie d’une autre version de l’histoire est aussi conservée (${count} choix).`,
  takeOther: "Reprendre l’autre partie",
  reworded: "L’histoire a changé. Votre choix se lit désormais\u00a0:",
  unreadable:
    "Votre sauvegarde est illisible. Elle reste intacte, et une nouvelle partie commence.",
  olderSave:
    "Votre dernière sauvegarde est illisible. Elle reste intacte, et une plus ancienne est reprise.",
  unsaved: "Ce navigateur n’enregistre pas votre progression\u00a0: stockage plein ou désactivé.",
};

const GERMAN: Words = {
  locale: "de",
  controls: "Steuerung",
  undo: "Zurück",
  restart: "Neu beginnen",
  language: "Sprache",
  dark: "Dunkles Design",
  mute: "Ton ausschalten",
  status: "Status",
  choices: "Auswahl",
  chosen: "Deine Wahl:",
  answered: "Deine Antwort:",
  answer: "Antworten",
  ifEmpty: "Ohne Eingabe:",
  proceed: "Weiter",
  skip: "Pause überspringen",
  working: "Einen Moment…",
  end: "Ende",
  confirm: "Von vorn beginnen? Dein Fortschritt geht verloren.",
  cancel: "Abbrechen",
  dismiss: "Schließen",
  earlier: "Frühere Zeilen werden nicht angezeigt.",
  fault: "In der Geschichte ist ein Fehler aufgetreten",
  fallBack: "Neu beginnen, wenn möglich an einem Kontrollpunkt",
  stopped: "Ein Fehler in der Geschichte hält dein Spiel auf. Dein Spielstand bleibt erhalten.",
  wentBack:
    "Die Geschichte wurde geändert und geht nicht an deiner letzten Stelle weiter, sondern früher.",
  startedOver:
    "Die Geschichte wurde geändert und kann nicht fortgesetzt werden. Sie beginnt von vorn.",
  lost: (count) =>
    count > 1
      ? `${count} Entscheidungen gingen verloren.`
      : `${count === 0 ? "Keine" : 1} Entscheidung ging verloren.`,
  returned: "Die Geschichte ist wieder wie zuvor, und dein Spielstand auch.",
  otherGame: (count) =>
    `Dein Spielstand aus einer anderen Fassung bleibt auch erhalten (${count} Entscheidung${
      count === 1 ? "" : "en"
    }).`,
  takeOther: "Mit dem anderen Spielstand weiterspielen",
  reworded: "Die Geschichte wurde geändert. Deine Wahl lautet jetzt:",
  unreadable: "Dein Spielstand ist nicht lesbar. Er bleibt erhalten, und ein neues Spiel beginnt.",
  olderSave:
    "Dein letzter Spielstand ist nicht lesbar. Er bleibt erhalten, und ein älterer wird geladen.",
  unsaved: "Dieser Browser sichert deinen Fortschritt nicht: Der Speicher ist voll oder gesperrt.",
};

const SPANISH: Words = {
  locale: "es",
  controls: "Controles",
  undo: "Deshacer",
  restart: "Reiniciar",
  language: "Idioma",
  dark: "Tema oscuro",
  mute: "Silenciar",
  status: "Estado",
  choices: "Opciones",
  chosen: "Elegiste:",
  answered: "Respondiste:",
  answer: "Responder",
  ifEmpty: "Si no escribes nada:",
  proceed: "Continuar",
  skip: "Saltar la pausa",
  working: "Un momento…",
  end: "Fin",
  confirm: "¿Empezar desde el principio? Perderás tu progreso.",
  cancel: "Cancelar",
  dismiss: "Cerrar",
  earlier: "No se muestran las líneas anteriores.",
  fault: "Se ha producido un error en la historia",
  fallBack: "Volver a empezar, desde un punto de control si lo hay",
  stopped: "Un error en la historia impide continuar. Tu partida guardada sigue intacta.",
  wentBack:
    "La historia ha cambiado y no puede seguir donde la dejaste: vuelves a un punto anterior.",
  startedOver: "La historia ha cambiado y no puede seguir donde la dejaste: empieza de nuevo.",
  lost: (count) =>
    count > 1
      ? `Se han perdido ${count} decisiones.`
      : count === 1
      ? "Se ha perdido 1 decisión."
      : "No se ha perdido ninguna decisión.",
  returned: "La historia vuelve a ser como era, y tu partida también.",
  otherGame: (count) =>
    `También se conserva tu partida de otra versión de la historia (${count} ${
      count === 1 ? "decisión" : "decisiones"
    }).`,
  takeOther: "Seguir con la otra partida",
  reworded: "La historia ha cambiado. Lo que elegiste ahora dice:",
  unreadable: "No se puede leer tu partida guardada. Sigue intacta, y empieza una partida nueva.",
  olderSave:
    "No se puede leer tu última partida guardada. Sigue intacta, y continúas desde una anterior.",
  unsaved: "Este navegador no guarda tu progreso: el almacenamiento está lleno o desactivado.",
};

export function wordsFor(locale: string): Words {
  const [language] = locale.split("-");
  return [FRENCH, GERMAN, SPANISH].find((words) => words.locale === language) ?? ENGLISH;
}
