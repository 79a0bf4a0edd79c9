// JupyterLab's own notebook widget, with its renderers and its sanitiser, and no server or kernel.
import { CodeMirrorEditorFactory, CodeMirrorMimeTypeService, EditorLanguageRegistry } from '@jupyterlab/codemirror';
import { Notebook, NotebookModel } from '@jupyterlab/notebook';
import { RenderMimeRegistry, standardRendererFactories } from '@jupyterlab/rendermime';
import { Widget } from '@lumino/widgets';
import '@jupyterlab/notebook/style/index.js';

window.showNotebook = (json, trusted) => {
  // As the server does when it reads the file.
  for (const cell of json.cells) {
    cell.metadata.trusted = trusted;
    for (const { data } of cell.outputs ?? []) {
      for (const type in data) {
        data[type] = [data[type]].flat().join('');
      }
    }
  }

  const languages = new EditorLanguageRegistry();
  const notebook = new Notebook({
    rendermime: new RenderMimeRegistry({ initialFactories: standardRendererFactories }),
    contentFactory: new Notebook.ContentFactory({ editorFactory: new CodeMirrorEditorFactory({ languages }).newInlineEditor }),
    mimeTypeService: new CodeMirrorMimeTypeService(languages),
  });
  const model = new NotebookModel();
  model.fromJSON(json);
  notebook.model = model;
  notebook.node.style.height = '100vh';
  Widget.attach(notebook, document.body);
};
