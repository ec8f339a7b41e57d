/** Mounts the upload component. */
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { XmlUpload } from './xml-upload.tsx';

createRoot(document.querySelector('main') as HTMLElement).render(
  <StrictMode>
    <XmlUpload />
  </StrictMode>,
);
