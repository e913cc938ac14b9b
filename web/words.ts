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
  saves: "Saves",
  saveHere: "Save in a new slot",
  exportGame: "Export to a file",
  importGame: "Import a file",
  load: "Load",
  exportSlot: "Export",
  remove: "Delete",
  close: "Close",
  slotSaved: "Saved.",
  slotUnsaved:
    "Not saved: the browser’s storage is full or switched off. Export the game to a file.",
  noSlots: "Your game is saved at every choice. A slot keeps a place to come back to.",
  fromOtherTab: "The game from another tab",
  otherTab: "This story was also played in another tab. That game is kept in a slot.",
  confirmLoad: "Load this save? Your present game is in no slot, and will be lost.",
  confirmRemove: "Delete this save for good?",
  notLoaded: "That save cannot be loaded, so your game is as it was.",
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
  saves: "Sauvegardes",
  saveHere: "Nouvelle sauvegarde",
  exportGame: "Exporter un fichier",
  importGame: "Importer un fichier",
  load: "Charger",
  exportSlot: "Exporter",
  remove: "Supprimer",
  close: "Fermer",
  slotSaved: "Partie sauvegardée.",
  slotUnsaved: "Échec\u00a0: stockage du navigateur plein ou désactivé. Exportez un fichier.",
  noSlots: "La partie est enregistrée à chaque choix. Une sauvegarde garde un moment où revenir.",
  fromOtherTab: "La partie d’un autre onglet",
  otherTab:
    "Cette histoire a aussi été jouée dans un autre onglet. Cette autre partie est sauvegardée.",
  confirmLoad:
    "Charger cette sauvegarde\u00a0? La partie en cours n’est pas sauvegardée et sera perdue.",
  confirmRemove: "Supprimer définitivement cette sauvegarde\u00a0?",
  notLoaded: "Impossible de charger cette sauvegarde\u00a0: votre partie reste inchangée.",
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
  saves: "Spielstände",
  saveHere: "Neuer Spielstand",
  exportGame: "Als Datei exportieren",
  importGame: "Datei importieren",
  load: "Laden",
  exportSlot: "Exportieren",
  remove: "Löschen",
  close: "Schließen",
  slotSaved: "Gespeichert.",
  slotUnsaved:
    "Nicht gespeichert: Der Speicher ist voll oder gesperrt. Exportiere das Spiel als Datei.",
  noSlots:
    "Dein Spiel wird bei jeder Wahl gesichert. Ein Spielstand hält eine Stelle für später fest.",
  fromOtherTab: "Das Spiel aus einem anderen Tab",
  otherTab:
    "Die Geschichte wurde auch in einem anderen Tab gespielt. Jenes Spiel ist als Spielstand erhalten.",
  confirmLoad:
    "Diesen Spielstand laden? Dein laufendes Spiel ist in keinem Spielstand und geht verloren.",
  confirmRemove: "Diesen Spielstand endgültig löschen?",
  notLoaded: "Dieser Spielstand lässt sich nicht laden. Dein Spiel bleibt, wie es war.",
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
  saves: "Partidas",
  saveHere: "Guardar en una ranura nueva",
  exportGame: "Exportar a un archivo",
  importGame: "Importar un archivo",
  load: "Cargar",
  exportSlot: "Exportar",
  remove: "Borrar",
  close: "Cerrar",
  slotSaved: "Partida guardada.",
  slotUnsaved: "No se ha guardado: el almacenamiento está lleno o desactivado. Exporta la partida.",
  noSlots: "La partida se guarda en cada decisión. Una ranura conserva un punto al que volver.",
  fromOtherTab: "La partida de otra pestaña",
  otherTab:
    "Esta historia también se ha jugado en otra pestaña. Esa partida se conserva en una ranura.",
  confirmLoad: "¿Cargar esta partida? La actual no está en ninguna ranura y se perderá.",
  confirmRemove: "¿Borrar esta partida para siempre?",
  notLoaded: "No se puede cargar esa partida. La tuya sigue como estaba.",
};

export function wordsFor(locale: string): Words {
  const [language] = locale.split("-");
  return [FRENCH, GERMAN, SPANISH].find((words) => words.locale === language) ?? ENGLISH;
}
