function escaped(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/[<>&"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** A SCORM 1.2 package whose one sharable content object is the whole site. */
export function scormManifest(title: string, paths: string[]): string {
  const heading = `<title>${escaped([...title].slice(0, 200).join(''))}</title>`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<manifest identifier="boostlab-course" version="1.0"
  xmlns="http://www.imsproject.org/xsd/imscp_rootv1p1p2"
  xmlns:adlcp="http://www.adlnet.org/xsd/adlcp_rootv1p2">
  <metadata>
    <schema>ADL SCORM</schema>
    <schemaversion>1.2</schemaversion>
  </metadata>
  <organizations default="course">
    <organization identifier="course">
      ${heading}
      <item identifier="lessons" identifierref="site">${heading}</item>
    </organization>
  </organizations>
  <resources>
    <resource identifier="site" type="webcontent" adlcp:scormtype="sco" href="index.html">
${paths.map((path) => `      <file href="${escaped(path)}"/>`).join('\n')}
    </resource>
  </resources>
</manifest>
`;
}
