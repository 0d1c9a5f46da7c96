; The installer follows the language of Windows. The translations are machine-made.

!insertmacro MUI_LANGUAGE English
LangString Welcome 0 "${NAME} projects a country's HIV epidemic. It is independent of Avenir Health and UNAIDS, and its figures are not official estimates.$\n$\nIt will be installed for you alone. It needs no administrator's rights, and no internet."
LangString WorkIsKept 0 "${NAME} will be removed. Your projections and settings will be kept."
LangString StillOpen 0 "${NAME} is open. Save your work and close it, then try again."
LangString OldWindows 0 "${NAME} needs Windows 10 or later."
LangString Projection 0 "${NAME} projection"

!insertmacro MUI_LANGUAGE French
LangString Welcome 0 "${NAME} projette l'épidémie de VIH d'un pays. Il est indépendant d'Avenir Health et de l'ONUSIDA, et ses chiffres ne sont pas des estimations officielles.$\n$\nIl sera installé pour vous uniquement, sans droits d'administrateur et sans internet."
LangString WorkIsKept 0 "${NAME} va être supprimé. Vos projections et vos réglages seront conservés."
LangString StillOpen 0 "${NAME} est ouvert. Enregistrez votre travail et fermez-le, puis réessayez."
LangString OldWindows 0 "${NAME} nécessite Windows 10 ou une version plus récente."
LangString Projection 0 "Projection ${NAME}"

!insertmacro MUI_LANGUAGE Spanish
LangString Welcome 0 "${NAME} proyecta la epidemia de VIH de un país. Es independiente de Avenir Health y de ONUSIDA, y sus cifras no son estimaciones oficiales.$\n$\nSe instalará solo para usted. No necesita permisos de administrador ni internet."
LangString WorkIsKept 0 "Se va a quitar ${NAME}. Sus proyecciones y sus ajustes se conservarán."
LangString StillOpen 0 "${NAME} está abierto. Guarde su trabajo, ciérrelo y vuelva a intentarlo."
LangString OldWindows 0 "${NAME} necesita Windows 10 o posterior."
LangString Projection 0 "Proyección de ${NAME}"

!insertmacro MUI_LANGUAGE Portuguese
LangString Welcome 0 "O ${NAME} projeta a epidemia de HIV de um país. É independente da Avenir Health e do UNAIDS, e os seus números não são estimativas oficiais.$\n$\nSerá instalado apenas para si. Não precisa de direitos de administrador nem de internet."
LangString WorkIsKept 0 "O ${NAME} será removido. As suas projeções e definições serão mantidas."
LangString StillOpen 0 "O ${NAME} está aberto. Guarde o seu trabalho, feche-o e tente novamente."
LangString OldWindows 0 "O ${NAME} precisa do Windows 10 ou posterior."
LangString Projection 0 "Projeção do ${NAME}"
