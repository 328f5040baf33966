import java.io.File;
import java.util.*;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.*;
import org.eclipse.emf.ecore.resource.*;
import org.eclipse.emf.ecore.resource.impl.*;
import org.eclipse.emf.ecore.xmi.XMLResource;
import org.eclipse.emf.ecore.xmi.impl.*;
import org.eclipse.epsilon.emc.emf.EmfModel;
import org.eclipse.epsilon.eol.*;
import org.eclipse.epsilon.epl.EplModule;
import org.eclipse.epsilon.etl.EtlModule;

/**
 * The peer's side of the benchmark. With -Drepeat=true an EPL script runs to its fixpoint. An ETL script reads the
 * model M and writes the model T.
 *
 * <pre>java Run (emf | SCRIPT.eol|epl|etl) META.ecore IN.xmi [OUT.xmi]</pre>
 */
public class Run {
  public static void main(String[] args) throws Exception {
    String out = args.length > 3 ? args[3] : null;
    if (args[0].equals("emf")) loadAndSave(args[1], args[2], out);
    else runScript(args[0], args[1], args[2], out);
  }

  static URI uri(String path) {
    return URI.createFileURI(new File(path).getAbsolutePath());
  }

  /** With EMF's default options, forward references take quadratic time. */
  static Map<Object, Object> tunedOptions() {
    Map<Object, Object> options = new HashMap<>();
    options.put(XMLResource.OPTION_DEFER_IDREF_RESOLUTION, true);
    options.put(XMLResource.OPTION_DEFER_ATTACHMENT, true);
    options.put(XMLResource.OPTION_USE_XML_NAME_TO_FEATURE_MAP, new HashMap<>());
    return options;
  }

  static void loadAndSave(String meta, String in, String out) throws Exception {
    ResourceSet set = new ResourceSetImpl();
    set.getResourceFactoryRegistry().getExtensionToFactoryMap().put("*", new XMIResourceFactoryImpl());
    EcorePackage.eINSTANCE.eClass();
    EPackage types = (EPackage) set.getResource(uri(meta), true).getContents().get(0);
    set.getPackageRegistry().put(types.getNsURI(), types);
    Resource model = set.createResource(uri(in));
    ((ResourceImpl) model).setIntrinsicIDToEObjectMap(new HashMap<>());
    model.load(tunedOptions());
    model.setURI(uri(out));
    model.save(null);
  }

  static EmfModel model(String name, String meta, String file, boolean read) throws Exception {
    EmfModel model = new EmfModel();
    model.setName(name);
    model.setMetamodelFile(new File(meta).getAbsolutePath());
    model.setModelFile(new File(file).getAbsolutePath());
    model.setReadOnLoad(read);
    model.setStoredOnDisposal(false);
    model.setCachingEnabled(read); // on a model that is being built, the cache costs quadratic time
    model.setExpand(false);
    model.setResourceLoadOptions(tunedOptions());
    model.load();
    return model;
  }

  static void runScript(String script, String meta, String in, String out) throws Exception {
    IEolModule module;
    if (script.endsWith(".epl")) {
      EplModule patterns = new EplModule();
      patterns.setRepeatWhileMatches(Boolean.getBoolean("repeat"));
      patterns.setMaxLoops(-1);
      module = patterns;
    } else {
      module = script.endsWith(".etl") ? new EtlModule() : new EolModule();
    }
    module.parse(new File(script));
    if (!module.getParseProblems().isEmpty()) throw new IllegalArgumentException(module.getParseProblems().toString());
    EmfModel result = model("M", meta, in, true);
    module.getContext().getModelRepository().addModel(result);
    if (module instanceof EtlModule) {
      result = model("T", meta, out, false);
      module.getContext().getModelRepository().addModel(result);
    }
    module.execute();
    if (out != null) result.store(uri(out));
  }
}
